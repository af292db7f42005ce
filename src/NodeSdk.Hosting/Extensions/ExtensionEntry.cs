namespace NodeSdk.Hosting.Extensions;

internal enum ExtensionStatus
{
    Active,
    Disabled,

    /// <summary>It wants a permission that nobody has approved.</summary>
    Unapproved,
    Failed,
}

/// <summary>A failure of an extension's code, and what it was tried with.</summary>
/// <param name="Required">The packages of the extensions that it needed.</param>
/// <param name="EnabledAt">Its <see cref="ExtensionState.EnabledAt"/>.</param>
/// <param name="Failure">What went wrong.</param>
internal sealed record Crash(ExtensionPackage[] Required, string? EnabledAt, string Failure);

/// <summary>Where one extension stands.</summary>
/// <param name="Name">Its id or, if that cannot be read, one from the name of its file.</param>
/// <param name="Package">What is there now. After an update that failed, <see cref="Instance"/> is of the package before.</param>
/// <param name="Status">Where it stands.</param>
/// <param name="Failure">Why that package is not in use, or its state cannot be read.</param>
internal sealed record ExtensionEntry(string Name, ExtensionPackage Package, ExtensionStatus Status, string? Failure = null)
{
    public LoadedExtension? Instance { get; init; }

    public Activation? Activation { get; init; }

    /// <summary>Set if its code failed. It is tried again only once something has changed.</summary>
    public Crash? CrashedWith { get; init; }

    public ExtensionManifest? Manifest => Activation?.Extension.Manifest ?? Package.Manifest ?? Instance?.Manifest;

    public string StatusName => Status.ToString().ToLowerInvariant();

    public string Describe() =>
        $"The extension '{Name}' {(Status == ExtensionStatus.Failed ? "has" : "is")} {StatusName}.{(Failure is null ? "" : " " + Failure)}";
}
