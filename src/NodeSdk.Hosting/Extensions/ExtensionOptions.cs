namespace NodeSdk.Hosting;

/// <summary>
/// Where a host finds extensions, and what it lets them do. Extensions that the application references are in the catalog, and are always
/// found.
/// </summary>
public sealed class ExtensionOptions
{
    private readonly List<(string Id, string Permission)> _approved = [];

    internal ExtensionOptions() { }

    /// <summary>
    /// The paths that the host watches for extensions. Each is a zip, one extension's folder, or a folder of those. The comma-separated
    /// environment variable <c>NODESDK_EXTENSIONS</c> adds more.
    /// </summary>
    public IList<string> Paths { get; } = [];

    /// <summary>How long each method of <see cref="IExtension"/> may take.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>How large one extension may be, unpacked.</summary>
    public long MaxBytes { get; set; } = 256 << 20;

    /// <summary>Approves permissions of one extension, as <c>NodeSdk:Extensions:{id}:Approve</c> does in the configuration.</summary>
    public void Approve(string id, params string[] permissions) => _approved.AddRange(permissions.Select(permission => (id, permission)));

    internal IEnumerable<string> ApprovedFor(string id) => _approved.Where(entry => entry.Id == id).Select(entry => entry.Permission);

    internal string[] AllPaths() => [.. Paths, .. PathsFromEnvironment()];

    internal static string[] PathsFromEnvironment()
    {
        string? paths = Environment.GetEnvironmentVariable("NODESDK_EXTENSIONS");
        return paths?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
    }
}
