using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Runs;

/// <summary>Hands stored runs to the <see cref="RunExecutor"/> when their turn comes.</summary>
internal interface IRunQueue
{
    /// <summary>Gets ready to hand out runs, including those that were in progress when a server last ended.</summary>
    Task StartAsync();

    /// <summary>Stops the queue. It is called once the runs have been drained.</summary>
    Task StopAsync();

    /// <summary>Starts runs until the token is cancelled.</summary>
    Task WorkAsync(CancellationToken stopping);

    /// <summary>Returns whether there is room for a new run. It is called in the transaction that would add the run.</summary>
    ValueTask<bool> HasRoomAsync(DbSession session, WorkflowRun run);

    /// <summary>
    /// Arranges for a run to get its turn. It is called in the transaction that adds or changes the run. A run that is added as running
    /// must start at once.
    /// </summary>
    ValueTask EnqueueAsync(DbSession session, WorkflowRun run);

    /// <summary>Tells the queue that a transaction which added or changed a run has been committed.</summary>
    void Notify(WorkflowRun run);
}
