using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Runs;
using NodeSdk.Hosting.Storage;
using NodeSdk.Hosting.Triggers;

namespace NodeSdk.Hosting.Workflows;

/// <summary>Brings the registry into line with the database and the graphs folder. One change is made at a time.</summary>
internal sealed class WorkflowLoader(
    Database database,
    NodeSdkOptions options,
    WorkflowStore store,
    GraphFolder folder,
    GraphFileStore sharedFiles,
    DeploymentCache deployments,
    WorkflowRegistry registry,
    VariableStore variables,
    WorkflowPurger purger,
    TriggerListeners listeners,
    ScheduleStore schedules,
    IServiceProvider services,
    HostLog log
) : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(400);

    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Whether a change has been seen, but not yet loaded.</summary>
    private bool _isStale;

    private bool _isFollowing;

    /// <summary>Whether the folder has changed since other servers were given its files.</summary>
    private bool _isUnpublished = options.GraphsFolder is not null;

    public async Task StartAsync()
    {
        await HasChangedAsync();
        await ReloadAsync();
    }

    /// <summary>If it fails, <see cref="WatchAsync"/> tries again.</summary>
    public Task ReloadAsync() => ChangeAsync(_ => Task.CompletedTask);

    /// <summary>Loads what another server has stored. A bundle that comes out differently here is not stored, or two servers would answer each other for ever.</summary>
    public Task FollowAsync() => ChangeAsync(_ => Task.CompletedTask, isFollowing: true);

    /// <summary>Lets <paramref name="change"/> alter the database, and loads the result.</summary>
    public async Task ChangeAsync(Func<WorkflowSources, Task> change, bool isFollowing = false)
    {
        await _turn.WaitAsync();
        try
        {
            (_isStale, _isFollowing) = (true, isFollowing && !_isUnpublished);
            await database.ExcludeOthersAsync(async () =>
            {
                await (database.IsShared && _isUnpublished ? sharedFiles.PublishAsync(folder.Files) : Task.CompletedTask);
                _isUnpublished = false;
                await change(await ReadSourcesAsync());
                await LoadAsync(await ReadSourcesAsync());
            });
            _isStale = false;
        }
        finally
        {
            _turn.Release();
        }
    }

    public async Task<WorkflowSources> ReadSourcesAsync() =>
        new(await store.ListAsync(), database.IsShared ? await sharedFiles.ReadAsync() : folder.Files);

    public async Task WatchAsync(CancellationToken stopping)
    {
        for (bool isWell = true; await TimeProvider.System.SleepAsync(isWell ? PollInterval : PollInterval * 10, stopping); )
        {
            isWell = await log.TryAsync("Loading the workflows", async () =>
                await (await HasChangedAsync() ? ReloadAsync() : Task.CompletedTask)
            );
        }
    }

    /// <summary>A workflow on a deployment, with the triggers that it would have. Those that are the same as now are kept, and go on listening.</summary>
    /// <exception cref="WorkflowException">A trigger's config is wrong, or its route is that of one of <paramref name="others"/>.</exception>
    public Workflow Activate(StoredWorkflow stored, Deployment deployment, IEnumerable<Workflow> others)
    {
        var workflow = new Workflow(stored) { Deployment = deployment };
        Trigger[] triggers =
        [
            .. from rules in deployment.Triggers
            where stored.IsActive && workflow.IsEnabled(rules)
            let setup = new TriggerSetup(
                new WorkflowRevision(stored.Id, stored.Revision),
                deployment,
                rules,
                variables.Of(stored.Id),
                services
            )
            select registry.Find(stored.Id)?.Triggers.FirstOrDefault(trigger => trigger.Setup.IsSameAs(setup)) ?? setup.CreateTrigger(),
        ];
        Webhook.CheckRoutes(triggers, others.Where(other => other.Id != stored.Id).SelectMany(other => other.Triggers));
        return workflow with { Triggers = triggers };
    }

    public void Dispose() => _turn.Dispose();

    private async Task<bool> HasChangedAsync()
    {
        await _turn.WaitAsync();
        try
        {
            _isUnpublished |= folder.Scan();
            return _isStale |= _isUnpublished;
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task LoadAsync(WorkflowSources sources)
    {
        // Until its turn comes, each keeps the routes that it has. One that was refused a route tries again, since its owner may have moved since.
        Dictionary<string, Workflow> loaded = [];
        foreach (WorkflowSources.Source source in sources.All)
        {
            loaded[source.Stored.Id] = registry.Find(source.Stored.Id)
                ?? (source.IsEdited ? await FallBackAsync(source.Stored, []) : new Workflow(source.Stored));
        }

        foreach (
            WorkflowSources.Source source in sources.All.Concat(
                sources.All.Where(source => loaded[source.Stored.Id].Problem?.Fault == WorkflowFault.Conflict)
            )
        )
        {
            loaded[source.Stored.Id] = await LoadAsync(source, sources, loaded.Values);
        }

        // A file that is only the body of another's loop need not be a workflow by itself.
        HashSet<string> parts = [.. loaded.Values.SelectMany(workflow => workflow.Deployment?.Bundle.Nested.Keys ?? [])];
        parts.Where(id => loaded.GetValueOrDefault(id) is { Stored.Revision: 0 }).ToList().ForEach(id => loaded.Remove(id));

        foreach (Workflow workflow in loaded.Values)
        {
            Report(workflow, registry.Find(workflow.Id));
        }

        registry.Replace(loaded);
        await listeners.UpdateAsync(registry.Triggers);
        await schedules.KeepOnlyAsync(
            registry.Triggers,
            elsewhere: database.IsShared
                ? loaded.Values.Where(workflow => workflow is { Stored.IsActive: true, Deployment: null }).Select(workflow => workflow.Id)
                : []
        );
    }

    private async Task<Workflow> LoadAsync(WorkflowSources.Source source, WorkflowSources sources, IEnumerable<Workflow> others)
    {
        StoredWorkflow stored = source.Stored;
        try
        {
            Deployment deployment = source.Problem is null
                ? deployments.Build(stored.Id, source.Wanted, sources.Find)
                : throw source.Problem;
            if (stored.Revision == 0 || source.IsEdited || (stored.Bundle != deployment.Bundle.Hash && !_isFollowing))
            {
                _ = Activate(stored, deployment, others);
                await (
                    sources.Stored.GetValueOrDefault(stored.Id) is { IsDeleted: true } ? purger.PurgeAsync(stored.Id) : Task.CompletedTask
                );
                StoredWorkflow changed = stored with { Text = source.Wanted.Text, File = stored.File is null ? null : source.Wanted.File };
                stored = await store.SaveAsync(
                    changed,
                    deployment.Bundle,
                    isNewRevision: stored.Revision == 0 || stored.Text != changed.Text
                );
            }

            return Activate(stored, deployment, others);
        }
        catch (Exception e) when (AsProblem(e) is { } problem)
        {
            return await FallBackAsync(stored, others) with { Problem = problem };
        }
    }

    private async Task<Workflow> FallBackAsync(StoredWorkflow stored, IEnumerable<Workflow> others)
    {
        try
        {
            return stored is { IsActive: true, Bundle: { } lastGood }
                ? Activate(stored, await deployments.FindAsync(stored.Id, lastGood), others)
                : new Workflow(stored);
        }
        catch (Exception e) when (AsProblem(e) is not null)
        {
            return new Workflow(stored);
        }
    }

    /// <summary>What is wrong with one workflow, as opposed to the database.</summary>
    private static WorkflowException? AsProblem(Exception e) =>
        e switch
        {
            GraphException graph => WorkflowException.Of(graph.Diagnostics),
            WorkflowException { Fault: not WorkflowFault.Unavailable } refusal => refusal,
            _ => null,
        };

    private void Report(Workflow now, Workflow? before)
    {
        if (now is { Stored.IsActive: true, Problem: { } problem } && problem.Message != before?.Problem?.Message)
        {
            log.WorkflowHasProblem(
                now.Id,
                $"{problem.Message} {(now.Deployment is null ? "It cannot run." : "Its last good version keeps running.")}"
            );
        }
        else if (
            now is { Stored.IsActive: true, Problem: null }
            && (before is not { Stored.IsActive: true, Problem: null } || before.Stored.Revision != now.Stored.Revision)
        )
        {
            log.Activated(now.Id, now.Stored.Revision);
        }
    }
}
