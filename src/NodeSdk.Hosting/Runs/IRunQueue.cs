using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Runs;

/// <summary>Hands stored runs to the <see cref="RunExecutor"/> when their turn comes.</summary>
internal interface IRunQueue
{
    /// <summary>Gets ready to take runs, those that were in progress when a host last ended included.</summary>
    Task StartAsync();

    /// <summary>Called once the runs have been drained.</summary>
    Task StopAsync();

    /// <summary>Starts runs until the token is cancelled.</summary>
    Task WorkAsync(CancellationToken stopping);

    /// <summary>Asked in the transaction that would add a run.</summary>
    ValueTask<bool> HasRoomAsync(DbSession session, WorkflowRun run);

    /// <summary>Called in the transaction that adds or changes a run. One that is added as running is to start at once.</summary>
    ValueTask EnqueueAsync(DbSession session, WorkflowRun run);

    /// <summary>That transaction is committed.</summary>
    void Notify(WorkflowRun run);
}
