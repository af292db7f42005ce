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
    RunExecutor executor,
    RunSignals signals,
    VariableStore variables,
    NodeSdkOptions options,
    TimeProvider clock
)
{
    private static readonly NodeValue NoMembers = NodeValue.CreateObject();

    public async Task<WorkflowRun> StartAsync(
        WorkflowRevision workflow,
        Deployment deployment,
        TriggerRules? trigger,
        NodeValue payload,
        RunRequest request,
        CancellationToken cancellationToken
    )
    {
        (NodeValue inputs, string? session) = trigger?.Map(payload, request.Inputs, request.SessionId)
            ?? (request.Inputs, request.SessionId);
        RunSettings settings = request.Adjust?.Invoke(deployment.Settings) ?? deployment.Settings;
        DateTimeOffset now = clock.Now();
        var run = new WorkflowRun(
            Guid.CreateVersion7().ToString("N"),
            workflow.Id,
            workflow.Revision,
            deployment.Bundle.Hash,
            request.Priority is { } priority ? settings with { Priority = priority } : settings
        )
        {
            TriggerId = trigger?.NodeId,
        }.Accept(request.IsSynchronous, now);
        RunSnapshot start = Begin(run, deployment, inputs, payload, request.Secrets);
        run = session is null ? run : run with { SessionId = Conceal(session, Admit(run, deployment, start)) };
        if (request.IsSynchronous)
        {
            executor.CheckRoom();
        }

        // With no history to keep and nothing to repeat, a caller who waits for the result needs nothing stored unless the run pauses.
        run =
            request is { IsSynchronous: true, IdempotencyKey: null }
            && options.IsWorker
            && settings is { KeepsHistory: false, IsStepping: false, Policy.MaxAttempts: 1 }
                ? await executor.RunInMemoryAsync(run, deployment, start, cancellationToken)
                : await StoreAsync(run, deployment, start, request.IdempotencyKey);
        return request.IsSynchronous && !run.IsFinished ? await WaitAsync(run, cancellationToken) : run;
    }

    /// <summary>A session id is stored and shown, so one that holds a secret is replaced by its digest.</summary>
    private static string Conceal(string session, SecretSet secrets) =>
        secrets.IsIn(session)
            ? Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(session)))
            : Names.CheckKey(session, "A session id");

    private static RunSnapshot Begin(WorkflowRun run, Deployment deployment, NodeValue inputs, NodeValue payload, string[] secrets)
    {
        if (inputs.Kind is not (NodeValueKind.Object or NodeValueKind.Null))
        {
            throw new WorkflowException(WorkflowFault.Invalid, $"The inputs must be a JSON object, not {Wording.KindOf(inputs)}.");
        }

        return deployment.Graph.CreateSnapshot(
            run.Id,
            inputs.IsNull ? NoMembers : inputs,
            payload,
            deployment.TriggerNodes,
            run.TriggerId,
            secrets
        );
    }

    /// <summary>Checks the inputs as the run would, and finds which of its first values are secret.</summary>
    private SecretSet Admit(WorkflowRun run, Deployment deployment, RunSnapshot start)
    {
        StartCheck check = deployment.Graph.CheckStart(start, deployment.TriggerNodes, variables.Of(run.WorkflowId).Secrets);
        if (check.Refusal is { } refusal)
        {
            throw WorkflowException.Of(HostedRun.Mask(refusal, check.Secrets));
        }

        return check.Secrets;
    }

    private async Task<WorkflowRun> StoreAsync(WorkflowRun run, Deployment deployment, RunSnapshot start, string? key)
    {
        SecretSet secrets = Admit(run, deployment, start);
        start = start.With(start.Journal, start.State, secrets.ToArray());
        string? accepted = run.Settings.KeepsHistory
            ? HistoryEvents.Accepted(run, deployment, secrets.Mask(start.Inputs), secrets.Mask(start.Trigger))
            : null;
        key = key is null ? null : $"{run.TriggerId}.{Names.CheckKey(key, "An idempotency key")}";
        return await store.AddAsync(run, deployment.Bundle, key, journals.Encode(start), accepted);
    }

    /// <summary>Until the run ends, asks a question, or would take longer than a caller waits.</summary>
    private async Task<WorkflowRun> WaitAsync(WorkflowRun run, CancellationToken cancellationToken)
    {
        DateTimeOffset deadline = clock.GetUtcNow() + options.SynchronousTimeout;
        using var timeout = new CancellationTokenSource(options.SynchronousTimeout, clock);
        using var over = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, executor.Drained, cancellationToken);
        using RunSignals.Watch watch = signals.Open(run.Id);
        while (
            (run = await store.FindAsync(run.Id) ?? run) is { IsFinished: false, IsAsking: false }
            && !(run.DueAt > deadline)
            && !over.IsCancellationRequested
        )
        {
            await watch.ChangedAsync(over.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        cancellationToken.ThrowIfCancellationRequested();
        return run;
    }
}
