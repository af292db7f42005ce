using NodeSdk.Checking;
using NuGet.Versioning;

namespace NodeSdk.Hosting.Extensions;

/// <summary>What the generator wrote of an extension's attribute.</summary>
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
            (Json, NodeIds) = json["formatVersion"].GetLong() is > CurrentFormat and long format
                ? throw new FormatException(FormatVersion.TooNew(format, CurrentFormat))
                : (json, nodeIds);
            Id =
                json["id"].GetString() is var id && NodeType.IsId($"{id}:{id}")
                    ? id
                    : throw new ArgumentException($"{Wording.Quote(id)} is no id.");
            (Version, _sdkVersions) = (
                NuGetVersion.Parse(json["version"].GetString()),
                VersionRange.Parse(json["nodeSdkVersions"].GetString())
            );
            (Permissions, Features) = (Texts("permissions"), Texts("features"));
            Requires =
            [
                .. Texts("requires")
                    .Select(need => need.Split(' ', 2))
                    .Select(need => (need[0], need is [_, string range] ? VersionRange.Parse(range) : VersionRange.All)),
            ];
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

    public (string Id, VersionRange Versions)[] Requires { get; }

    public string? FindSdkProblem() =>
        _sdkVersions.Satisfies(SdkVersion) ? null : $"It supports NodeSdk {_sdkVersions.PrettyPrint()}, and this is {SdkVersion}.";

    public string[] FindUnapproved(IEnumerable<string> approved) =>
        [.. Permissions.Except(approved.Append(ExtensionPermission.NodesRegister))];

    public override string ToString() => $"{Id} {Version}";

    private string[] Texts(string name) => [.. Json.Find(name).Items.Select(item => item.GetString())];
}
