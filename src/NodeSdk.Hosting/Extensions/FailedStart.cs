namespace NodeSdk.Hosting.Extensions;

/// <summary>A load or an activation in which an extension's code failed, with the conditions that it was tried under.</summary>
/// <param name="Required">The packages of the extensions that it needed.</param>
/// <param name="EnabledAt">Its <see cref="ExtensionState.EnabledAt"/> at the time.</param>
/// <param name="Failure">What went wrong.</param>
internal sealed record FailedStart(ExtensionPackage[] Required, string? EnabledAt, string Failure)
{
    /// <summary>Returns whether another attempt would be made under the same conditions, and so is not worth making.</summary>
    public bool WouldRepeat(ExtensionPackage[] required, ExtensionState state) =>
        EnabledAt == state.EnabledAt && Required.SequenceEqual(required);
}
