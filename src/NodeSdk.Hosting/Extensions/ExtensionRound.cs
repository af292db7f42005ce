using Microsoft.Extensions.Configuration;

namespace NodeSdk.Hosting.Extensions;

/// <summary>
/// Works out where each extension stands after a change, in the order of their dependencies. It loads and activates what is
/// new beside what is old, and publishes nothing, so an update that fails leaves the old version as it was.
/// </summary>
internal sealed class ExtensionRound(
    ExtensionEntry[] before,
    NodeCatalog builtIn,
    NodeSdkOptions options,
    IServiceProvider host,
    HostLog log
)
{
    private readonly List<ExtensionEntry> _settled = [];

    public async Task<ExtensionEntry[]> SettleAsync(IEnumerable<ExtensionPackage> packages)
    {
        List<(string Name, ExtensionPackage Package)> waiting = [];
        List<ExtensionEntry> shadowed = [];

        // A reference wins over files, and a later version over an earlier.
        foreach (
            ExtensionPackage package in packages
                .OrderBy(package => package.Linked is null)
                .ThenByDescending(package => package.Manifest?.Version)
        )
        {
            string name = package.Manifest?.Id ?? Array.Find(before, entry => entry.Package.Source == package.Source)?.Name ?? package.Name;
            if (waiting.Find(other => other.Name == name).Package is { } winner)
            {
                shadowed.Add(
                    new ExtensionEntry(
                        Path.GetFileName(package.Source),
                        package,
                        ExtensionStatus.Failed,
                        package.Problem ?? $"The extension '{name}' is also in {winner.Source}, which is used."
                    )
                );
            }
            else
            {
                waiting.Add((name, package));
            }
        }

        // Those that are active come first, so that a newcomer cannot take the id of one of their nodes.
        waiting = [.. waiting.OrderBy(next => Old(next.Name)?.Activation is null).ThenBy(next => next.Name, StringComparer.Ordinal)];
        while (waiting.Count > 0)
        {
            int index = Math.Max(
                0,
                waiting.FindIndex(next =>
                    !((next.Package.Manifest ?? Old(next.Name)?.Manifest)?.Requires ?? []).Any(need =>
                        waiting.Exists(other => other.Name == need.Id)
                    )
                )
            );
            _settled.Add(
                await SettleAsync(waiting[index].Name, waiting[index].Package, isInCycle: id => waiting.Exists(other => other.Name == id))
            );
            waiting.RemoveAt(index);
        }

        return [.. _settled, .. shadowed];
    }

    private ExtensionEntry? Old(string name) => Array.Find(before, entry => entry.Name == name);

    private ExtensionEntry? Settled(string name) => _settled.Find(entry => entry.Name == name);

    private async Task<ExtensionEntry> SettleAsync(string name, ExtensionPackage package, Func<string, bool> isInCycle)
    {
        // An instance holds on to the types of those that it needs, so it cannot outlive them.
        ExtensionEntry? old = Old(name);
        LoadedExtension? kept =
            old?.Instance is { } instance && instance.Required.All(needed => Settled(needed.Id)?.Instance == needed) ? instance : null;
        LoadedExtension? same = kept?.Package == package ? kept : null;
        ExtensionState state;
        try
        {
            state = ExtensionStates.Read(package.StateFolder, name);
        }
        catch (GraphException e)
        {
            // A file that cannot be read decides nothing, so what was decided before stands.
            string failure = WorkflowException.Summarize(e.Diagnostics);
            return old is not null && (old.Activation is null || (kept is not null && CanRun(kept)))
                ? old with
                {
                    Failure = failure,
                    Instance = kept,
                }
                : new ExtensionEntry(name, package, ExtensionStatus.Failed, failure) { Instance = kept };
        }

        if (old is null && DescribeUnknownApprovals(name) is { } unknown)
        {
            log.ExtensionFailed(name, unknown);
        }

        ExtensionEntry now = FindObstacle(name, package, state, isInCycle) is { } obstacle
            ? obstacle with
            {
                Instance = same,
            }
            : await StartAsync(name, package, state, old, same);
        return now.Activation is null && kept is not null && same is null ? await FallBackAsync(now, kept, old!.Activation, state) : now;
    }

    /// <summary>Keeps the version before an update that is not active. It stays loaded while it cannot run, since its files may be gone.</summary>
    private async Task<ExtensionEntry> FallBackAsync(ExtensionEntry now, LoadedExtension kept, Activation? activation, ExtensionState state)
    {
        if (!state.IsEnabled || !CanRun(kept) || (activation is null && FindUnapproved(kept.Manifest, state) is not []))
        {
            return now with { Instance = kept };
        }

        try
        {
            await (activation is null ? kept.ActivateAsync() : Task.CompletedTask);
            return now with { Status = ExtensionStatus.Active, Instance = kept, Activation = activation ?? new Activation(kept) };
        }
        catch (WorkflowException e)
        {
            return now with { Failure = $"{now.Failure} Version {kept.Manifest.Version} cannot stand in. {e.Message}" };
        }
    }

    private bool CanRun(LoadedExtension extension) =>
        extension.Required.All(needed => Settled(needed.Id)!.Activation is not null) && FindClash(extension) is null;

    private ExtensionEntry? FindObstacle(string name, ExtensionPackage package, ExtensionState state, Func<string, bool> isInCycle)
    {
        if (!state.IsEnabled)
        {
            return new ExtensionEntry(name, package, ExtensionStatus.Disabled);
        }

        if (
            (
                package.Problem
                ?? package.Manifest!.FindSdkProblem()
                ?? package
                    .Manifest.Requires.Select(need => FindMissing(need.Id, need.Versions, isInCycle(need.Id)))
                    .OfType<string>()
                    .FirstOrDefault()
            ) is
            { } problem
        )
        {
            return new ExtensionEntry(name, package, ExtensionStatus.Failed, problem);
        }

        // The tool manages only folders of extensions.
        string folder = package.StateFolder.Contains(' ') ? $"\"{package.StateFolder}\"" : package.StateFolder;
        string command =
            Path.GetDirectoryName(package.Source) == package.StateFolder
                ? $", or run 'nodesdk extension enable {name} --extensions {folder}'"
                : "";
        return FindUnapproved(package.Manifest!, state) is [_, ..] wanted
            ? new ExtensionEntry(
                name,
                package,
                ExtensionStatus.Unapproved,
                $"Version {package.Manifest!.Version} needs approval for {string.Join(", ", wanted)}. "
                    + $"Set NodeSdk:Extensions:{name}:Approve to that list{command}. {DescribeUnknownApprovals(name)}".TrimEnd()
            )
            : null;
    }

    private string[] FindUnapproved(ExtensionManifest manifest, ExtensionState state) =>
        manifest.FindUnapproved([.. state.Approved, .. ApprovedByHost(manifest.Id)]);

    /// <summary>The setting is a list with commas, or an array, whose items the configuration holds as children.</summary>
    private IEnumerable<string> ApprovedByHost(string id) =>
        ExtensionServices
            .SettingsOf(id, host)
            .GetSection("Approve")
            .AsEnumerable()
            .SelectMany(setting => setting.Value?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [])
            .Concat(options.Extensions.ApprovedFor(id));

    private string? DescribeUnknownApprovals(string id) =>
        ApprovedByHost(id).Except(ExtensionPermission.All).ToArray() is [_, ..] unknown
            ? string.Join(
                ' ',
                unknown.Select(value =>
                    $"{Wording.Quote(value)} is approved, but is not a permission.{NearestName.Suggest(value, ExtensionPermission.All)}"
                )
            )
            : null;

    private string? FindMissing(string id, NuGet.Versioning.VersionRange versions, bool isInCycle) =>
        Settled(id) switch
        {
            null => $"It needs the extension '{id}', which {(isInCycle ? "is part of a cycle of dependencies" : "is not installed")}.",
            { Activation: null } needed => $"It needs the extension '{id}', which is {needed.StatusName}.",
            { Manifest.Version: var version } when !versions.Satisfies(version) =>
                $"It needs the extension '{id}' {versions.PrettyPrint()}, and that is at {version}.",
            _ => null,
        };

    private async Task<ExtensionEntry> StartAsync(
        string name,
        ExtensionPackage package,
        ExtensionState state,
        ExtensionEntry? old,
        LoadedExtension? loaded
    )
    {
        LoadedExtension[] required = [.. package.Manifest!.Requires.Select(need => Settled(need.Id)!.Instance!)];
        ExtensionPackage[] basis = [.. required.Select(needed => needed.Package)];
        if (
            old?.Package == package
            && old.CrashedWith is { } crash
            && crash.EnabledAt == state.EnabledAt
            && crash.Required.SequenceEqual(basis)
        )
        {
            return new ExtensionEntry(name, package, ExtensionStatus.Failed, crash.Failure) { CrashedWith = crash };
        }

        LoadedExtension instance = loaded ?? new LoadedExtension(package, required, options.Extensions.Timeout, log);
        try
        {
            await (loaded is null ? instance.LoadAsync(host) : Task.CompletedTask);
            if (FindClash(instance) is { } clash)
            {
                throw new WorkflowException(WorkflowFault.Conflict, clash);
            }

            Activation? activation = loaded is null ? null : old!.Activation;
            await (activation is null ? instance.ActivateAsync() : Task.CompletedTask);
            return new ExtensionEntry(name, package, ExtensionStatus.Active)
            {
                Instance = instance,
                Activation = activation ?? new Activation(instance),
            };
        }
        catch (WorkflowException e)
        {
            // One that was there before is retired by the host, with the rest.
            await (loaded is null ? instance.UnloadAsync() : Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return new ExtensionEntry(name, package, ExtensionStatus.Failed, e.Message)
            {
                CrashedWith = e.Fault == WorkflowFault.Conflict ? null : new Crash(basis, state.EnabledAt, e.Message),
            };
        }
    }

    private string? FindClash(LoadedExtension extension)
    {
        IEnumerable<(string Owner, NodeCatalog Nodes, IEnumerable<string> Services)> others = _settled
            .Where(entry => entry.Activation is not null)
            .Select(entry =>
                ($"the extension '{entry.Name}'", entry.Instance!.Catalog, entry.Instance.Contributions.Services.Keys.AsEnumerable())
            )
            .Prepend(("the host", builtIn, []));
        return (
            from other in others
            from clash in extension
                .Catalog.SelectMany(node => node.Aliases.Prepend(node.Id).Where(id => other.Nodes.Find(id, node.MajorVersion) is not null))
                .Select(id => $"node id '{id}'")
                .Concat(extension.Contributions.Services.Keys.Intersect(other.Services).Select(service => $"service name '{service}'"))
            select $"Its {clash} is taken by {other.Owner}."
        ).FirstOrDefault();
    }
}
