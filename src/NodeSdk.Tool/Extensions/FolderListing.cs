using NodeSdk.CommandLine;
using NodeSdk.Hosting.Extensions;
using NuGet.Versioning;

namespace NodeSdk.Tool.Extensions;

/// <summary>A folder's extensions at one moment, and the status of each as far as that folder alone shows.</summary>
internal sealed class FolderListing(string root, List<ExtensionPackage> packages)
{
    private readonly Dictionary<string, ExtensionState> _states = packages
        .Select(package => package.Name)
        .Distinct()
        .ToDictionary(name => name, name => ExtensionStates.Read(root, name));

    public List<ExtensionPackage> Packages => packages;

    /// <summary>Returns why a package cannot be loaded at all, or null if it can.</summary>
    public static string? FindProblem(ExtensionPackage package) => package.Problem ?? package.Manifest!.FindSdkProblem();

    public ExtensionState StateOf(string id) => _states.GetValueOrDefault(id) ?? ExtensionStates.Read(root, id);

    /// <summary>Throws a <see cref="UserErrorException"/> unless the folder has an extension with this id.</summary>
    public void EnsureContains(string id)
    {
        if (!_states.ContainsKey(id))
        {
            string suggestion = Phrases.SuggestOrList(id, _states.Keys, "It has");
            throw new UserErrorException($"error: There is no extension {Phrases.Quote(id)} in {root}.{suggestion}");
        }
    }

    public ExtensionPackage[] FindAll(string id) => [.. packages.Where(package => package.Name == id)];

    public ExtensionPackage? FindLatest(string id) => FindAll(id).MaxBy(package => package.Manifest?.Version);

    /// <summary>Returns the cells of a package's row in <c>extension list</c>.</summary>
    public string[] ToRow(ExtensionPackage package)
    {
        (string status, string? reason) = StatusOf(package, dependents: []);
        return
        [
            package.Name,
            $"{package.Manifest?.Version}",
            reason is null ? status : $"{status}: {reason}",
            string.Join(",", package.Manifest?.Permissions ?? []),
            Path.GetFileName(package.Source),
        ];
    }

    /// <summary>Lists, for every extension, each of its <c>Requires</c> that the folder does not meet.</summary>
    public IEnumerable<(string Id, string Reason)> FindUnmetRequirements()
    {
        foreach (string id in _states.Keys)
        {
            foreach (string reason in CheckRequirements(FindLatest(id)!, dependents: []))
            {
                yield return (id, reason);
            }
        }
    }

    /// <summary>Works out a package's status. <paramref name="dependents"/> is the chain that led to it, which reveals a cycle.</summary>
    private (string Status, string? Reason) StatusOf(ExtensionPackage package, string[] dependents)
    {
        ExtensionState state = StateOf(package.Name);
        string? problem = FindProblem(package);
        if (!state.IsEnabled)
        {
            return ("disabled", problem);
        }

        if (problem is not null)
        {
            return ("failed", problem);
        }

        if (CheckRequirements(package, dependents).FirstOrDefault() is { } reason)
        {
            return ("failed", $"It {reason}.");
        }

        bool isApproved = package.Manifest!.FindUnapproved(state.Approved) is [];
        return (isApproved ? "enabled" : "unapproved", null);
    }

    private IEnumerable<string> CheckRequirements(ExtensionPackage package, string[] dependents)
    {
        string[] chain = [.. dependents, package.Name];
        return (package.Manifest?.Requires ?? [])
            .Select(required => CheckRequirement(required.Id, required.Versions, chain))
            .OfType<string>();
    }

    /// <summary>
    /// Returns why a requirement is not met, or null if it is. An extension that is unapproved here meets it, since a host's settings
    /// may approve it.
    /// </summary>
    private string? CheckRequirement(string id, VersionRange versions, string[] dependents)
    {
        if (FindLatest(id) is not { } required)
        {
            return $"needs the extension {Phrases.Quote(id)}, which is not in {root}";
        }

        if (required.Manifest is { } manifest && !versions.Satisfies(manifest.Version))
        {
            return $"needs the extension '{id}' {versions.PrettyPrint()}, and that is at {manifest.Version}";
        }

        if (dependents.Contains(id))
        {
            return $"needs the extension '{id}', which is part of a cycle of dependencies";
        }

        string status = StatusOf(required, dependents).Status;
        return status is "failed" or "disabled" ? $"needs the extension '{id}', which is {status}" : null;
    }
}
