namespace NodeSdk.Hosting.Extensions;

/// <summary>What the host knows about one extension at one moment.</summary>
/// <param name="Name">Its id or, if that cannot be read, a name taken from its file.</param>
/// <param name="Package">The package that was last found. After a failed update, <see cref="Instance"/> is of the one before.</param>
/// <param name="Status">Whether it is in use.</param>
/// <param name="Failure">Why that package is not in use, or why its state cannot be read.</param>
internal sealed record ExtensionEntry(string Name, ExtensionPackage Package, ExtensionStatus Status, string? Failure = null)
{
    /// <summary>The loaded code, which is kept while the extension is disabled.</summary>
    public LoadedExtension? Instance { get; init; }

    /// <summary>The current activation, or null if the extension is not active.</summary>
    public Activation? Activation { get; init; }

    /// <summary>The attempt in which its code failed, if there was one. It is tried again only once something has changed.</summary>
    public FailedStart? FailedStart { get; init; }

    /// <summary>The manifest of the active version, else that of the package, else that of the loaded version.</summary>
    public ExtensionManifest? Manifest => Activation?.Extension.Manifest ?? Package.Manifest ?? Instance?.Manifest;

    public string StatusName => Status.ToString().ToLowerInvariant();

    /// <summary>Puts the status and any failure into words.</summary>
    public string Describe()
    {
        string verb = Status == ExtensionStatus.Failed ? "has" : "is";
        string status = $"The extension '{Name}' {verb} {StatusName}.";
        return Failure is null ? status : $"{status} {Failure}";
    }
}
