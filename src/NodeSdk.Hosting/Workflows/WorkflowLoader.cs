using NodeSdk.Hosting.Deployments;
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
    WorkflowActivator activator,
    WorkflowPurger purger,
    TriggerListeners listeners,
    ScheduleStore schedules,
    HostLog log
) : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(4);

    private readonly SemaphoreSlim _lock = new(1);

    /// <summary>Whether a change has been seen, but not yet loaded.</summary>
    private bool _isStale;

    /// <summary>Whether the folder has changed since other servers were given its files.</summary>
    private bool _hasUnpublishedFiles = options.GraphsFolder is not null;

    public async Task StartAsync()
    {
        await ScanFolderAsync();
        await ReloadAsync();
    }

    /// <summary>Loads all workflows again. If that fails, <see cref="WatchAsync"/> tries again later.</summary>
    public Task ReloadAsync() => ChangeAsync(_ => Task.CompletedTask);

    /// <summary>
    /// Loads what another server has stored. A bundle that comes out differently here is not stored, or two servers would overwrite each
    /// other's for ever.
    /// </summary>
    public Task FollowAsync() => ChangeAsync(_ => Task.CompletedTask, isFollowing: true);

    /// <summary>Lets <paramref name="change"/> alter the database, and loads the result.</summary>
    public Task ChangeAsync(Func<WorkflowSources, Task> change) => ChangeAsync(change, isFollowing: false);

    public async Task<WorkflowSources> ReadSourcesAsync()
    {
        List<StoredWorkflow> stored = await store.ListAsync();
        IEnumerable<GraphFile> files = database.IsShared ? await sharedFiles.ReadAsync() : folder.Files;
        return new WorkflowSources(stored, files);
    }

    /// <summary>Polls the graphs folder until the token is cancelled, and reloads after a change or a failed load.</summary>
    public async Task WatchAsync(CancellationToken stopping)
    {
        TimeSpan interval = PollInterval;
        while (await TimeProvider.System.SleepAsync(interval, stopping))
        {
            bool succeeded = await log.TryAsync("Loading the workflows", ReloadIfStaleAsync);
            interval = succeeded ? PollInterval : RetryInterval;
        }
    }

    /// <summary>Disposes the nodes of all workflows. Those that a run is still using are disposed when it ends.</summary>
    public Task StopAsync() => DisposeAllButAsync([]);

    public void Dispose() => _lock.Dispose();

    /// <summary>Returns the exception as a problem of one workflow, or null if it is something else, such as a failing database.</summary>
    private static WorkflowException? AsProblem(Exception e) =>
        e switch
        {
            GraphException graph => WorkflowException.Of(graph.Diagnostics),
            WorkflowException { Fault: not WorkflowFault.Unavailable } refusal => refusal,
            _ => null,
        };

    /// <summary>
    /// Removes the files that are only nested in other graphs, such as a loop's body, and never loaded as workflows by themselves.
    /// </summary>
    private static void RemoveNestedOnly(Dictionary<string, Workflow> loaded)
    {
        HashSet<string> nestedIds = [.. loaded.Values.SelectMany(workflow => workflow.Deployment?.Bundle.Nested.Keys ?? [])];
        foreach (string id in nestedIds)
        {
            if (loaded.GetValueOrDefault(id) is { Stored.Revision: 0 })
            {
                loaded.Remove(id);
            }
        }
    }

    private async Task ReloadIfStaleAsync()
    {
        if (await ScanFolderAsync())
        {
            await ReloadAsync();
        }
    }

    /// <summary>Reads the graphs folder, and returns whether the registry is out of date.</summary>
    private async Task<bool> ScanFolderAsync()
    {
        await _lock.WaitAsync();
        try
        {
            _hasUnpublishedFiles |= folder.Scan();
            _isStale |= _hasUnpublishedFiles;
            return _isStale;
        }
        finally
        {
            _lock.Release();
        }
    }

    private async Task ChangeAsync(Func<WorkflowSources, Task> change, bool isFollowing)
    {
        await _lock.WaitAsync();
        try
        {
            _isStale = true;

            // A server that has files of its own to publish is making a change, and not only following one.
            bool isOnlyFollowing = isFollowing && !_hasUnpublishedFiles;
            await database.ExcludeOthersAsync(async () =>
            {
                if (database.IsShared && _hasUnpublishedFiles)
                {
                    await sharedFiles.PublishAsync(folder.Files);
                }

                _hasUnpublishedFiles = false;
                await change(await ReadSourcesAsync());
                Dictionary<string, Workflow> loaded = await LoadAllAsync(await ReadSourcesAsync(), isOnlyFollowing);
                await PutInUseAsync(loaded);
            });
            _isStale = false;
        }
        finally
        {
            // A change that was refused may have created nodes too.
            await DisposeAllButAsync([.. registry.All]);
            _lock.Release();
        }
    }

    private async Task DisposeAllButAsync(Workflow[] kept)
    {
        await activator.KeepOnlyAsync(kept.SelectMany(workflow => workflow.Triggers));
        await deployments.KeepOnlyAsync(kept.Select(workflow => workflow.Deployment).OfType<Deployment>());
    }

    private async Task<Dictionary<string, Workflow>> LoadAllAsync(WorkflowSources sources, bool isFollowing)
    {
        // Each workflow starts as it was, so that it keeps its routes until its turn comes.
        Dictionary<string, Workflow> loaded = [];
        foreach (WorkflowSource source in sources.All)
        {
            loaded[source.Id] = await FindPreviousAsync(source);
        }

        foreach (WorkflowSource source in sources.All)
        {
            loaded[source.Id] = await LoadAsync(source, sources, loaded.Values, isFollowing);
        }

        // A workflow that was refused a route tries again, since the route's owner may have given it up by now.
        foreach (WorkflowSource source in sources.All)
        {
            if (loaded[source.Id].Problem?.Fault == WorkflowFault.Conflict)
            {
                loaded[source.Id] = await LoadAsync(source, sources, loaded.Values, isFollowing);
            }
        }

        RemoveNestedOnly(loaded);
        return loaded;
    }

    /// <summary>
    /// Returns a workflow as it was before this load. At startup, one whose file was edited meanwhile is its last good version.
    /// </summary>
    private async Task<Workflow> FindPreviousAsync(WorkflowSource source)
    {
        if (registry.Find(source.Id) is { } current)
        {
            return current;
        }

        return source.IsEdited ? await LoadLastGoodAsync(source.Stored, others: []) : new Workflow(source.Stored);
    }

    /// <summary>
    /// Compiles and activates one workflow, and stores it if it has changed. If it has a problem, returns its last good version with that
    /// problem.
    /// </summary>
    private async Task<Workflow> LoadAsync(WorkflowSource source, WorkflowSources sources, IEnumerable<Workflow> others, bool isFollowing)
    {
        StoredWorkflow stored = source.Stored;
        try
        {
            if (source.Problem is not null)
            {
                throw source.Problem;
            }

            Deployment deployment = deployments.GetOrCompile(stored.Id, source.Wanted, sources.Find);
            bool hasNewBundle = stored.Bundle != deployment.Bundle.Hash;
            if (stored.Revision == 0 || source.IsEdited || (hasNewBundle && !isFollowing))
            {
                activator.CheckCanActivate(stored, deployment, others);
                stored = await SaveAsync(source, sources, deployment.Bundle);
            }

            return activator.Activate(stored, deployment, others);
        }
        catch (Exception e) when (AsProblem(e) is { } problem)
        {
            Workflow lastGood = await LoadLastGoodAsync(stored, others);
            return lastGood with { Problem = problem };
        }
    }

    private async Task<StoredWorkflow> SaveAsync(WorkflowSource source, WorkflowSources sources, Bundle bundle)
    {
        // A file inherits nothing from a deleted workflow of the same id.
        if (sources.Stored.GetValueOrDefault(source.Id) is { IsDeleted: true })
        {
            await purger.PurgeAsync(source.Id);
        }

        StoredWorkflow stored = source.Stored;
        StoredWorkflow changed = stored with { Text = source.Wanted.Text, File = stored.File is null ? null : source.Wanted.File };
        return await store.SaveAsync(changed, bundle, isNewRevision: stored.Revision == 0 || stored.Text != changed.Text);
    }

    /// <summary>Activates a workflow on the last bundle that compiled. If that is not possible, returns it with no deployment.</summary>
    private async Task<Workflow> LoadLastGoodAsync(StoredWorkflow stored, IEnumerable<Workflow> others)
    {
        if (stored is not { IsActive: true, Bundle: { } hash })
        {
            return new Workflow(stored);
        }

        try
        {
            Deployment deployment = await deployments.FindAsync(stored.Id, hash);
            return activator.Activate(stored, deployment, others);
        }
        catch (Exception e) when (AsProblem(e) is not null)
        {
            return new Workflow(stored);
        }
    }

    /// <summary>Replaces the registry's workflows, and brings the listeners and the schedules into line with them.</summary>
    private async Task PutInUseAsync(Dictionary<string, Workflow> loaded)
    {
        foreach (Workflow workflow in loaded.Values)
        {
            LogChange(workflow, registry.Find(workflow.Id));
        }

        registry.Replace(loaded);
        await listeners.UpdateAsync(registry.Triggers);

        // An active workflow that cannot run on this server may be running on another.
        IEnumerable<string> activeElsewhere = database.IsShared
            ? loaded.Values.Where(workflow => workflow is { Stored.IsActive: true, Deployment: null }).Select(workflow => workflow.Id)
            : [];
        await schedules.KeepOnlyAsync(registry.Triggers, activeElsewhere);
    }

    /// <summary>Logs that a workflow has become active or has a problem, unless the same was true before.</summary>
    private void LogChange(Workflow workflow, Workflow? before)
    {
        if (!workflow.Stored.IsActive)
        {
            return;
        }

        if (workflow.Problem is null)
        {
            bool wasActive = before is { Stored.IsActive: true, Problem: null } && before.Stored.Revision == workflow.Stored.Revision;
            if (!wasActive)
            {
                log.Activated(workflow.Id, workflow.Stored.Revision);
            }
        }
        else if (workflow.Problem.Message != before?.Problem?.Message)
        {
            string consequence = workflow.Deployment is null ? "It cannot run." : "Its last good version keeps running.";
            log.WorkflowHasProblem(workflow.Id, $"{workflow.Problem.Message} {consequence}");
        }
    }
}
