using NodeSdk.CommandLine;
using NodeSdk.Hosting.Extensions;
using NuGet.Versioning;

namespace NodeSdk.Tool.Extensions;

/// <summary>A folder's extensions at one moment, and where each stands as far as that folder shows.</summary>
internal sealed class FolderListing(string root, List<ExtensionPackage> packages)
{
    private readonly Dictionary<string, ExtensionState> _states = packages
        .Select(package => package.Name)
        .Distinct()
        .ToDictionary(name => name, name => ExtensionStates.Read(root, name));

    public List<ExtensionPackage> Packages => packages;

    public ExtensionState StateOf(string id) => _states.GetValueOrDefault(id) ?? ExtensionStates.Read(root, id);

    public ExtensionPackage[] Find(string id) =>
        packages.Where(package => package.Name == id).ToArray() is [_, ..] found
            ? found
            : throw new UserErrorException(
                $"error: There is no extension {Phrases.Quote(id)} in {root}.{Phrases.SuggestOrList(id, _states.Keys, "It has")}"
            );

    public string[] Describe(ExtensionPackage package)
    {
        (string status, string? reason) = StatusOf(package, []);
        return
        [
            package.Name,
            $"{package.Manifest?.Version}",
            reason is null ? status : $"{status}: {reason}",
            string.Join(",", package.Manifest?.Permissions ?? []),
            Path.GetFileName(package.Source),
        ];
    }

    /// <summary>Each of an extension's <c>Requires</c> that the folder does not meet.</summary>
    public IEnumerable<(string Id, string Lack)> FindLacks() =>
        _states.Keys.SelectMany(id => LacksOf(Latest(id)!, []).Select(lack => (id, lack)));

    private ExtensionPackage? Latest(string id) =>
        packages.Where(package => package.Name == id).MaxBy(package => package.Manifest?.Version);

    private (string Status, string? Reason) StatusOf(ExtensionPackage package, string[] dependents) =>
        StateOf(package.Name) switch
        {
            var state when (package.Problem ?? package.Manifest!.FindSdkProblem()) is { } problem => (
                state.IsEnabled ? "failed" : "disabled",
                problem
            ),
            { IsEnabled: false } => ("disabled", null),
            _ when LacksOf(package, dependents).FirstOrDefault() is { } lack => ("failed", $"It {lack}."),
            var state => (package.Manifest!.FindUnapproved(state.Approved) is [] ? "enabled" : "unapproved", null),
        };

    private IEnumerable<string> LacksOf(ExtensionPackage package, string[] dependents) =>
        (package.Manifest?.Requires ?? []).Select(need => FindLack(need.Id, need.Versions, [.. dependents, package.Name])).OfType<string>();

    /// <summary>One that is unapproved here is no lack, since a host's settings may approve it.</summary>
    private string? FindLack(string id, VersionRange versions, string[] dependents) =>
        Latest(id) switch
        {
            null => $"needs the extension {Phrases.Quote(id)}, which is not in {root}",
            { Manifest.Version: var version } when !versions.Satisfies(version) =>
                $"needs the extension '{id}' {versions.PrettyPrint()}, and that is at {version}",
            _ when dependents.Contains(id) => $"needs the extension '{id}', which is part of a cycle of dependencies",
            var needed => StatusOf(needed, dependents).Status is ("failed" or "disabled") and var status
                ? $"needs the extension '{id}', which is {status}"
                : null,
        };
}
