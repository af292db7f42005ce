namespace NodeSdk.Hosting.Extensions;

/// <summary>What an operator has decided about one extension.</summary>
internal sealed record ExtensionState(bool IsEnabled, string[] Approved)
{
    /// <summary>
    /// When it was last enabled. A new value tells a host to try a failed extension again, even if the host never saw it disabled.
    /// </summary>
    public string? EnabledAt { get; init; }

    /// <summary>Returns a copy that is enabled or disabled.</summary>
    public ExtensionState WithEnabled(bool isEnabled) =>
        this with
        {
            IsEnabled = isEnabled,
            EnabledAt = isEnabled ? DateTime.UtcNow.ToString("O") : EnabledAt,
        };
}
