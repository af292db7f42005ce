using System.Security.Cryptography;
using System.Text;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Observing;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Runs;

/// <summary>Accepts runs. Each begins as a snapshot in which the trigger that fired has completed, and the others are skipped.</summary>
internal sealed class RunStarter(
    RunStore store,
    JournalStore journals,
    RunExecutor storedRuns,
    InMemoryRunExecutor inMemoryRuns,
    RunSignals signals,
    VariableStore variables,
    NodeSdkOptions options,
    TimeProvider clock
)
{
    private static readonly NodeValue NoInputs = NodeValue.CreateObject();

    /// <summary>Starts a run, and returns it once it is stored. For a synchronous run it also waits for the result.</summary>
    /// <exception cref="WorkflowException">The run was refused.</exception>
    public async Task<WorkflowRun> StartAsync(
        WorkflowRevision workflow,
        Deployment deployment,
        TriggerRules? trigger,
        NodeValue payload,
        RunRequest request,
        CancellationToken cancellationToken
    )
    {
        var given = new RunArguments(request.Inputs, request.SessionId);
        RunArguments arguments = trigger?.Map(payload, given) ?? given;
        WorkflowRun run = CreateRun(workflow, deployment, trigger, request);
        RunSnapshot start = CreateSnapshot(run, deployment, arguments.Inputs, payload, request.Secrets);
        if (arguments.SessionId is { } sessionId)
        {
            SecretSet secrets = CheckInputs(run, deployment, start);
            run = run with { SessionId = ToStoredSessionId(sessionId, secrets) };
        }

        if (request.IsSynchronous)
        {
            CheckRoomForSynchronousRun();
        }

        run = CanRunInMemory(request, run.Settings)
            ? await inMemoryRuns.RunAsync(run, deployment, start, cancellationToken)
            : await StoreAsync(run, deployment, start, request.IdempotencyKey);
        if (request.IsSynchronous && !run.IsFinished)
        {
            return await WaitAsync(run, cancellationToken);
        }

        return run;
    }

    /// <summary>Replaces a session id that holds a secret with its digest, since the id is stored and shown.</summary>
    private static string ToStoredSessionId(string sessionId, SecretSet secrets) =>
        secrets.OccursIn(sessionId)
            ? Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(sessionId)))
            : Names.CheckKey(sessionId, "A session id");

    private static RunSnapshot CreateSnapshot(WorkflowRun run, Deployment deployment, NodeValue inputs, NodeValue payload, string[] secrets)
    {
        if (inputs.Kind is not (NodeValueKind.Object or NodeValueKind.Null))
        {
            throw new WorkflowException(WorkflowFault.Invalid, $"The inputs must be a JSON object, not {Wording.KindOf(inputs)}.");
        }

        NodeValue members = inputs.IsNull ? NoInputs : inputs;
        return deployment.Graph.CreateSnapshot(run.Id, members, payload, deployment.TriggerNodes, run.TriggerId, secrets);
    }

    private WorkflowRun CreateRun(WorkflowRevision workflow, Deployment deployment, TriggerRules? trigger, RunRequest request)
    {
        RunSettings settings = request.Adjust?.Invoke(deployment.Settings) ?? deployment.Settings;
        if (request.Priority is { } priority)
        {
            settings = settings with { Priority = priority };
        }

        string id = Guid.CreateVersion7().ToString("N");
        var run = new WorkflowRun(id, workflow.Id, workflow.Revision, deployment.Bundle.Hash, settings) { TriggerId = trigger?.NodeId };
        return run.Accept(request.IsSynchronous, clock.Now());
    }

    /// <summary>Checks the inputs as the run would, and returns the secrets among its first values.</summary>
    private SecretSet CheckInputs(WorkflowRun run, Deployment deployment, RunSnapshot start)
    {
        StartCheck check = deployment.Graph.CheckStart(start, deployment.TriggerNodes, variables.Of(run.WorkflowId).Secrets);
        if (check.Refusal is { } refusal)
        {
            throw WorkflowException.Of(check.Secrets.MaskError(refusal));
        }

        return check.Secrets;
    }

    /// <summary>Throws if too many runs are in progress. Synchronous runs skip the queue, so its length does not limit them.</summary>
    private void CheckRoomForSynchronousRun()
    {
        int beyondWorkers = storedRuns.ActiveCount + inMemoryRuns.ActiveCount - options.Workers;
        if (beyondWorkers >= options.MaxQueuedRuns)
        {
            throw new WorkflowException(
                WorkflowFault.QueueFull,
                "Too many runs are in progress (MaxQueuedRuns, or --max-queued). Try again later."
            );
        }
    }

    /// <summary>Returns whether a run needs nothing stored: its caller waits, it keeps no history, and it will not be repeated.</summary>
    private bool CanRunInMemory(RunRequest request, RunSettings settings) =>
        request is { IsSynchronous: true, IdempotencyKey: null }
        && options.IsWorker
        && settings is { KeepsHistory: false, IsStepping: false, Policy.MaxAttempts: 1 };

    private async Task<WorkflowRun> StoreAsync(WorkflowRun run, Deployment deployment, RunSnapshot start, string? idempotencyKey)
    {
        SecretSet secrets = CheckInputs(run, deployment, start);
        start = start.With(start.Journal, start.State, secrets.ToArray());
        string? firstEvent = run.Settings.KeepsHistory
            ? HistoryEvents.Accepted(run, deployment, secrets.Mask(start.Inputs), secrets.Mask(start.Trigger))
            : null;

        // Each trigger has keys of its own.
        string? storedKey = idempotencyKey is null ? null : $"{run.TriggerId}.{Names.CheckKey(idempotencyKey, "An idempotency key")}";
        return await store.AddAsync(run, deployment.Bundle, storedKey, journals.Encode(start), firstEvent);
    }

    /// <summary>
    /// Waits until a stored run ends, asks a question, or would take longer than a caller waits. Returns it as it is then.
    /// </summary>
    private async Task<WorkflowRun> WaitAsync(WorkflowRun run, CancellationToken cancellationToken)
    {
        DateTimeOffset deadline = clock.GetUtcNow() + options.SynchronousTimeout;
        using var timeout = new CancellationTokenSource(options.SynchronousTimeout, clock);
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, storedRuns.Drained, cancellationToken);
        using RunSignals.Watch watch = signals.Open(run.Id);
        while (true)
        {
            run = await store.FindAsync(run.Id) ?? run;
            if (run.IsFinished || run.IsAsking || run.DueAt > deadline || giveUp.IsCancellationRequested)
            {
                cancellationToken.ThrowIfCancellationRequested();
                return run;
            }

            await watch.ChangedAsync(giveUp.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
