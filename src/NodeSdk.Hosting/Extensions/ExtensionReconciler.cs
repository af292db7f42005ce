using NuGet.Versioning;

namespace NodeSdk.Hosting.Extensions;

/// <summary>
/// Works out the status of every extension after one change, in the order of their dependencies. It loads and activates new versions beside
/// the old ones and publishes nothing, so an update that fails leaves the old version as it was.
/// </summary>
/// <param name="before">The entries from before the change.</param>
/// <param name="builtIn">The node types that the host has without any extension.</param>
/// <param name="options">The host's options.</param>
/// <param name="hostServices">The application's services.</param>
/// <param name="log">The host's log.</param>
internal sealed class ExtensionReconciler(
    ExtensionEntry[] before,
    NodeCatalog builtIn,
    NodeSdkOptions options,
    IServiceProvider hostServices,
    HostLog log
)
{
    private readonly ExtensionApprovals _approvals = new(options.Extensions, hostServices);

    /// <summary>The packages that have no entry yet, including the one that is being worked on.</summary>
    private readonly List<Candidate> _pending = [];

    private readonly List<ExtensionEntry> _resolved = [];

    /// <summary>Returns an entry for each package. Each comes after the entries of the extensions that it needs.</summary>
    public async Task<ExtensionEntry[]> ReconcileAsync(IEnumerable<ExtensionPackage> packages)
    {
        (List<Candidate> chosen, List<ExtensionEntry> shadowed) = ChooseOnePerName(packages);

        // Active extensions come first, so that a new one cannot take the id of one of their nodes.
        _pending.AddRange(
            chosen
                .OrderBy(candidate => FindPrevious(candidate.Name)?.Activation is null)
                .ThenBy(candidate => candidate.Name, StringComparer.Ordinal)
        );

        while (_pending.Count > 0)
        {
            // If every candidate waits for another, they form a cycle. The first then fails, which lets the others follow.
            Candidate next = _pending.Find(candidate => !WaitsForDependency(candidate)) ?? _pending[0];
            _resolved.Add(await ResolveAsync(next.Name, next.Package));
            _pending.Remove(next);
        }

        return [.. _resolved, .. shadowed];
    }

    /// <summary>Chooses among packages of the same name: a reference wins over files, and a later version over an earlier one.</summary>
    private (List<Candidate> Chosen, List<ExtensionEntry> Shadowed) ChooseOnePerName(IEnumerable<ExtensionPackage> packages)
    {
        List<Candidate> chosen = [];
        List<ExtensionEntry> shadowed = [];
        IEnumerable<ExtensionPackage> byPreference = packages
            .OrderBy(package => package.ReferencedCatalog is null)
            .ThenByDescending(package => package.Manifest?.Version);

        foreach (ExtensionPackage package in byPreference)
        {
            string name = NameOf(package);
            if (chosen.Find(other => other.Name == name) is { } winner)
            {
                string failure = package.Problem ?? $"The extension '{name}' is also in {winner.Package.Source}, which is used.";
                shadowed.Add(new ExtensionEntry(Path.GetFileName(package.Source), package, ExtensionStatus.Failed, failure));
            }
            else
            {
                chosen.Add(new Candidate(name, package));
            }
        }

        return (chosen, shadowed);
    }

    /// <summary>Returns the package's id. One that cannot be read keeps the name that its file or folder had before the change.</summary>
    private string NameOf(ExtensionPackage package) =>
        package.Manifest?.Id ?? Array.Find(before, entry => entry.Package.Source == package.Source)?.Name ?? package.Name;

    private bool WaitsForDependency(Candidate candidate)
    {
        ExtensionManifest? manifest = candidate.Package.Manifest ?? FindPrevious(candidate.Name)?.Manifest;
        return manifest is not null && manifest.Requires.Any(dependency => IsPending(dependency.Id));
    }

    private bool IsPending(string name) => _pending.Exists(candidate => candidate.Name == name);

    private ExtensionEntry? FindPrevious(string name) => Array.Find(before, entry => entry.Name == name);

    private ExtensionEntry? FindResolved(string name) => _resolved.Find(entry => entry.Name == name);

    /// <summary>Makes the entry of one extension, and starts the extension if nothing prevents that.</summary>
    private async Task<ExtensionEntry> ResolveAsync(string name, ExtensionPackage package)
    {
        ExtensionEntry? previous = FindPrevious(name);
        LoadedExtension? reusable = FindReusableInstance(previous);

        ExtensionState state;
        try
        {
            state = ExtensionStates.Read(package.StateFolder, name);
        }
        catch (GraphException e)
        {
            // A state file that cannot be read decides nothing, so the previous status stays wherever that is possible.
            string failure = WorkflowException.Summarize(e.Diagnostics);
            if (previous is not null && CanKeepStatus(previous, reusable))
            {
                return previous with { Failure = failure, Instance = reusable };
            }

            return new ExtensionEntry(name, package, ExtensionStatus.Failed, failure) { Instance = reusable };
        }

        if (previous is null && _approvals.DescribeUnknown(name) is { } unknownApprovals)
        {
            log.ExtensionFailed(name, unknownApprovals);
        }

        LoadedExtension? unchanged = reusable?.Package == package ? reusable : null;
        ExtensionEntry entry;
        if (FindRefusal(name, package, state) is { } refusal)
        {
            entry = refusal with { Instance = unchanged };
        }
        else
        {
            entry = await StartAsync(name, package, state, previous, unchanged);
        }

        // The package is an update that did not become active, and the version before it is still loaded.
        if (entry.Activation is null && reusable is not null && unchanged is null)
        {
            return await FallBackAsync(entry, reusable, previous!.Activation, state);
        }

        return entry;
    }

    /// <summary>
    /// Returns the entry's instance, unless an extension that it needs has been replaced: it uses their types, so it cannot outlive them.
    /// </summary>
    private LoadedExtension? FindReusableInstance(ExtensionEntry? previous)
    {
        if (previous?.Instance is not { } instance)
        {
            return null;
        }

        return instance.Required.All(dependency => FindResolved(dependency.Id)?.Instance == dependency) ? instance : null;
    }

    private bool CanKeepStatus(ExtensionEntry previous, LoadedExtension? reusable) =>
        previous.Activation is null || (reusable is not null && CanRun(reusable));

    private bool CanRun(LoadedExtension extension) =>
        extension.Required.All(dependency => FindResolved(dependency.Id)!.Activation is not null) && FindConflict(extension) is null;

    /// <summary>Returns the entry of an extension that is disabled, unusable or unapproved, or null if it may start.</summary>
    private ExtensionEntry? FindRefusal(string name, ExtensionPackage package, ExtensionState state)
    {
        if (!state.IsEnabled)
        {
            return new ExtensionEntry(name, package, ExtensionStatus.Disabled);
        }

        string? problem = package.Problem ?? package.Manifest!.FindSdkProblem() ?? FindDependencyProblem(package.Manifest);
        if (problem is not null)
        {
            return new ExtensionEntry(name, package, ExtensionStatus.Failed, problem);
        }

        string[] unapproved = _approvals.FindUnapproved(package.Manifest!, state);
        if (unapproved.Length > 0)
        {
            return new ExtensionEntry(name, package, ExtensionStatus.Unapproved, _approvals.DescribeHowToApprove(package, unapproved));
        }

        return null;
    }

    private string? FindDependencyProblem(ExtensionManifest manifest) =>
        manifest
            .Requires.Select(dependency => CheckDependency(dependency.Id, dependency.Versions))
            .FirstOrDefault(problem => problem is not null);

    private string? CheckDependency(string id, VersionRange versions) =>
        FindResolved(id) switch
        {
            null when IsPending(id) => $"It needs the extension '{id}', which is part of a cycle of dependencies.",
            null => $"It needs the extension '{id}', which is not installed.",
            { Activation: null } inactive => $"It needs the extension '{id}', which is {inactive.StatusName}.",
            { Manifest.Version: var version } when !versions.Satisfies(version) =>
                $"It needs the extension '{id}' {versions.PrettyPrint()}, and that is at {version}.",
            _ => null,
        };

    /// <summary>Loads the package unless <paramref name="loaded"/> is an instance of it, and activates it unless it is active.</summary>
    private async Task<ExtensionEntry> StartAsync(
        string name,
        ExtensionPackage package,
        ExtensionState state,
        ExtensionEntry? previous,
        LoadedExtension? loaded
    )
    {
        LoadedExtension[] required = [.. package.Manifest!.Requires.Select(dependency => FindResolved(dependency.Id)!.Instance!)];
        ExtensionPackage[] requiredPackages = [.. required.Select(dependency => dependency.Package)];
        if (previous?.Package == package && previous.FailedStart is { } failed && failed.WouldRepeat(requiredPackages, state))
        {
            return new ExtensionEntry(name, package, ExtensionStatus.Failed, failed.Failure) { FailedStart = failed };
        }

        LoadedExtension instance = loaded ?? new LoadedExtension(package, required, options.Extensions.Timeout, log);
        try
        {
            if (loaded is null)
            {
                await instance.LoadAsync(hostServices);
            }

            if (FindConflict(instance) is { } conflict)
            {
                throw new WorkflowException(WorkflowFault.Conflict, conflict);
            }

            Activation? current = loaded is null ? null : previous!.Activation;
            Activation activation = current ?? await ActivateAsync(instance);
            return new ExtensionEntry(name, package, ExtensionStatus.Active) { Instance = instance, Activation = activation };
        }
        catch (WorkflowException e)
        {
            // An instance from before the change is not unloaded here: the manager retires it with the others.
            if (loaded is null)
            {
                await instance.UnloadAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            // A conflict is not remembered, since it ends when the other extension goes.
            FailedStart? failedStart =
                e.Fault == WorkflowFault.Conflict ? null : new FailedStart(requiredPackages, state.EnabledAt, e.Message);
            return new ExtensionEntry(name, package, ExtensionStatus.Failed, e.Message) { FailedStart = failedStart };
        }
    }

    /// <summary>
    /// Uses the old version in place of an update that is not active. The old version stays loaded even while it cannot run, since its
    /// files may be gone.
    /// </summary>
    private async Task<ExtensionEntry> FallBackAsync(
        ExtensionEntry update,
        LoadedExtension oldVersion,
        Activation? oldActivation,
        ExtensionState state
    )
    {
        bool mayRun =
            state.IsEnabled
            && CanRun(oldVersion)
            && (oldActivation is not null || _approvals.FindUnapproved(oldVersion.Manifest, state).Length == 0);
        if (!mayRun)
        {
            return update with { Instance = oldVersion };
        }

        try
        {
            Activation activation = oldActivation ?? await ActivateAsync(oldVersion);
            return update with { Status = ExtensionStatus.Active, Instance = oldVersion, Activation = activation };
        }
        catch (WorkflowException e)
        {
            return update with { Failure = $"{update.Failure} Version {oldVersion.Manifest.Version} cannot stand in. {e.Message}" };
        }
    }

    private static async Task<Activation> ActivateAsync(LoadedExtension extension)
    {
        await extension.ActivateAsync();
        return new Activation(extension);
    }

    /// <summary>Describes the first of the extension's node ids and service names that the host or an active extension has taken.</summary>
    private string? FindConflict(LoadedExtension extension)
    {
        if (FindTakenNodeId(extension.Catalog, builtIn) is { } builtInId)
        {
            return $"Its node id '{builtInId}' is taken by the host.";
        }

        foreach (ExtensionEntry entry in _resolved.Where(entry => entry.Activation is not null))
        {
            LoadedExtension other = entry.Instance!;
            if (FindTakenNodeId(extension.Catalog, other.Catalog) is { } id)
            {
                return $"Its node id '{id}' is taken by the extension '{entry.Name}'.";
            }

            if (extension.Contributions.Services.Keys.FirstOrDefault(other.Contributions.Services.ContainsKey) is { } service)
            {
                return $"Its service name '{service}' is taken by the extension '{entry.Name}'.";
            }
        }

        return null;
    }

    private static string? FindTakenNodeId(NodeCatalog wanted, NodeCatalog taken)
    {
        foreach (NodeDescriptor node in wanted)
        {
            foreach (string id in node.Aliases.Prepend(node.Id))
            {
                if (taken.Find(id, node.MajorVersion) is not null)
                {
                    return id;
                }
            }
        }

        return null;
    }

    /// <summary>The package that is used for the extension of this name.</summary>
    private sealed record Candidate(string Name, ExtensionPackage Package);
}
