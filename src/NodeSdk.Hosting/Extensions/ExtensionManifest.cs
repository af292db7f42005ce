using NodeSdk.Checking;
using NuGet.Versioning;

namespace NodeSdk.Hosting.Extensions;

/// <summary>The contents of an extension's <see cref="NodeExtensionAttribute"/>, read from the JSON that the generator wrote.</summary>
internal sealed class ExtensionManifest
{
    private const int CurrentFormat = 1;

    public static readonly NuGetVersion SdkVersion = new(typeof(NodeValue).Assembly.GetName().Version!.ToString(3));

    private readonly VersionRange _sdkVersions;

    /// <exception cref="FormatException">It is of a later format, or damaged.</exception>
    public ExtensionManifest(NodeValue json, string[] nodeIds)
    {
        try
        {
            long format = json["formatVersion"].GetLong();
            if (format > CurrentFormat)
            {
                throw new FormatException(FormatVersion.TooNew(format, CurrentFormat));
            }

            Json = json;
            NodeIds = nodeIds;
            Id = CheckId(json["id"].GetString());
            Version = NuGetVersion.Parse(json["version"].GetString());
            _sdkVersions = VersionRange.Parse(json["nodeSdkVersions"].GetString());
            Permissions = ReadStrings("permissions");
            Features = ReadStrings("features");
            Requires = [.. ReadStrings("requires").Select(ParseDependency)];
        }
        catch (Exception e) when (e is ArgumentException or InvalidOperationException or KeyNotFoundException)
        {
            throw new FormatException($"Its manifest is damaged. {e.Message}", e);
        }
    }

    public NodeValue Json { get; }

    public string Id { get; }

    public NuGetVersion Version { get; }

    public string[] NodeIds { get; }

    public string[] Permissions { get; }

    public string[] Features { get; }

    /// <summary>The extensions that it needs, each with the versions that will do.</summary>
    public (string Id, VersionRange Versions)[] Requires { get; }

    /// <summary>Explains why the extension cannot run on this version of NodeSdk, or returns null if it can.</summary>
    public string? FindSdkProblem() =>
        _sdkVersions.Satisfies(SdkVersion) ? null : $"It supports NodeSdk {_sdkVersions.PrettyPrint()}, and this is {SdkVersion}.";

    /// <summary>Returns the permissions that it asks for, that need approval, and that are not among those given.</summary>
    public string[] FindUnapproved(IEnumerable<string> approved) =>
        [.. Permissions.Except(approved.Append(ExtensionPermission.NodesRegister))];

    public override string ToString() => $"{Id} {Version}";

    private static string CheckId(string id)
    {
        // An extension's id follows the same rule as each half of a node type's id.
        if (!NodeType.IsId($"{id}:{id}"))
        {
            throw new ArgumentException($"{Wording.Quote(id)} is no id.");
        }

        return id;
    }

    /// <summary>Parses an id that may be followed by a space and a range, such as <c>notify [1.0,2.0)</c>.</summary>
    private static (string Id, VersionRange Versions) ParseDependency(string text)
    {
        string[] parts = text.Split(' ', 2);
        VersionRange versions = parts.Length == 2 ? VersionRange.Parse(parts[1]) : VersionRange.All;
        return (parts[0], versions);
    }

    private string[] ReadStrings(string name) => [.. Json.Find(name).Items.Select(item => item.GetString())];
}
