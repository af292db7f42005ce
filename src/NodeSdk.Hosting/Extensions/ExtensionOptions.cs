namespace NodeSdk.Hosting;

/// <summary>Where a host finds extensions, and what it lets them do. Those in its catalog, which the application references, are always found.</summary>
public sealed class ExtensionOptions
{
    private readonly List<(string Id, string Permission)> _approved = [];

    internal ExtensionOptions() { }

    /// <summary>Each a zip, one extension's folder, or a folder of those. They are watched. The comma-separated <c>NODESDK_EXTENSIONS</c> adds more.</summary>
    public IList<string> Paths { get; } = [];

    /// <summary>How long each step of an extension's life may take.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>How large one extension may be, unpacked.</summary>
    public long MaxBytes { get; set; } = 256 << 20;

    /// <summary>Approves permissions of one extension, as <c>NodeSdk:Extensions:{id}:Approve</c> does in the configuration.</summary>
    public void Approve(string id, params string[] permissions) => _approved.AddRange(permissions.Select(permission => (id, permission)));

    internal IEnumerable<string> ApprovedFor(string id) => _approved.Where(entry => entry.Id == id).Select(entry => entry.Permission);

    internal string[] AllPaths() => [.. Paths, .. PathsFromEnvironment()];

    internal static string[] PathsFromEnvironment() =>
        Environment
            .GetEnvironmentVariable("NODESDK_EXTENSIONS")
            ?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        ?? [];
}
