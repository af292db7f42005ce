using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Runs;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.Hosting;

/// <summary>Starts, finds, cancels and resumes runs. Each method throws <see cref="WorkflowException"/> if it is refused.</summary>
public sealed class WorkflowRuns
{
    private readonly IServiceProvider _services;

    internal WorkflowRuns(IServiceProvider services) => _services = services;

    private RunStore Store => _services.GetRequiredService<RunStore>();

    /// <summary>Starts a run by hand, even of a draft. It completes once the run is stored or, if that is synchronous, has ended.</summary>
    public Task<WorkflowRun> StartAsync(string workflowId, RunRequest? request = null, CancellationToken cancellationToken = default)
    {
        request ??= RunRequest.Default;
        var registry = _services.GetRequiredService<WorkflowRegistry>();
        registry.CheckLoaded();
        Workflow workflow = registry[workflowId];
        Deployment deployment = workflow.Deployment ?? throw workflow.Problem!;

        TriggerRules? trigger = ChooseTrigger(workflow, deployment.Triggers, request.Trigger.Id);
        if (trigger is { IsManual: true } && !workflow.IsEnabled(trigger))
        {
            throw new WorkflowException(WorkflowFault.Conflict, $"The trigger '{trigger.NodeId}' is disabled.");
        }

        NodeValue payload = trigger is null ? request.Trigger.Payload : ChoosePayload(trigger, request.Trigger.Payload);
        if (trigger is { IsManual: true } && !trigger.Admits(payload))
        {
            throw new WorkflowException(WorkflowFault.Invalid, $"The conditions of the trigger '{trigger.NodeId}' do not hold.");
        }

        var starter = _services.GetRequiredService<RunStarter>();
        var revision = new WorkflowRevision(workflow.Id, workflow.Stored.Revision);
        return starter.StartAsync(revision, deployment, trigger, payload, request, cancellationToken);
    }

    /// <summary>Returns the run with this id, or null if there is none.</summary>
    public Task<WorkflowRun?> FindAsync(string runId) => Store.FindAsync(runId);

    /// <summary>Cancels a run that has not ended. A node that is running has its token cancelled.</summary>
    public async Task<WorkflowRun> CancelAsync(string runId)
    {
        WorkflowRun run = await Store.CancelAsync(runId) ?? throw Refuse(await GetAsync(runId), "cancelled");
        _services.GetRequiredService<RunExecutor>().Interrupt(runId, run.Lease);
        await _services.GetRequiredService<WorkflowMemory>().ForgetRunAsync(runId);
        return run;
    }

    /// <summary>Queues a paused run again, or a failed one, which goes on from the node that failed.</summary>
    /// <param name="runId">The run.</param>
    /// <param name="answer">The answer to its question.</param>
    /// <param name="nodePath">Which node is answered. It may be left out when only one is asking.</param>
    public Task<WorkflowRun> ResumeAsync(string runId, NodeValue? answer = null, string? nodePath = null) =>
        ResumeAsync(runId, answer, nodePath, isStepping: false);

    internal async Task<WorkflowRun> ResumeAsync(string runId, NodeValue? answer, string? nodePath, bool isStepping)
    {
        WorkflowRun run = await GetAsync(runId);
        if (!CanResume(run))
        {
            throw Refuse(run, "resumed");
        }

        var journals = _services.GetRequiredService<JournalStore>();
        StoredProgress progress = await journals.LoadAsync(runId);

        // Storing one snapshot drops the marks of nodes that are unsafe to repeat: whoever resumes a failed run means them to run.
        string snapshot = journals.Encode(WithAnswer(progress.Snapshot, answer, nodePath));
        return await Store.ResumeAsync(run, snapshot, isStepping) ?? throw Refuse(await GetAsync(runId), "resumed");
    }

    internal async Task<WorkflowRun> GetAsync(string runId) => await FindAsync(runId) ?? throw WorkflowException.NotFound("run", runId);

    /// <summary>
    /// Returns the trigger that a run started by hand counts as coming from: the one that the request names, or else an enabled manual
    /// trigger, or else the first.
    /// </summary>
    private static TriggerRules? ChooseTrigger(Workflow workflow, TriggerRules[] triggers, string? requestedId)
    {
        if (requestedId is null)
        {
            return Array.Find(triggers, rules => rules.IsManual && workflow.IsEnabled(rules)) ?? triggers.FirstOrDefault();
        }

        return Array.Find(triggers, rules => rules.NodeId == requestedId)
            ?? throw WorkflowException.NotFound("trigger", requestedId, triggers.Select(rules => rules.NodeId));
    }

    /// <summary>
    /// Checks and returns the payload that the request gives. With none, a manual trigger gets the test data of its config.
    /// </summary>
    private static NodeValue ChoosePayload(TriggerRules trigger, NodeValue given)
    {
        if (given.IsNull)
        {
            return trigger.IsManual ? NodeValue.CreateObject(("data", trigger.Node.FallbackOf(0) ?? default)) : NodeValue.CreateObject();
        }

        foreach (Member member in given.Members)
        {
            if (TriggerRules.CheckPayloadMember(trigger.Node, member.Name) is { } problem)
            {
                throw new WorkflowException(WorkflowFault.Invalid, problem);
            }
        }

        return given;
    }

    private static RunSnapshot WithAnswer(RunSnapshot snapshot, NodeValue? answer, string? nodePath)
    {
        try
        {
            return answer is { } given ? snapshot.WithAnswer(given, nodePath) : snapshot;
        }
        catch (ArgumentException e)
        {
            throw new WorkflowException(WorkflowFault.Invalid, e.Message);
        }
    }

    private static WorkflowException Refuse(WorkflowRun run, string verb)
    {
        string reason = run.Status == WorkflowRunStatus.Paused ? "has changed or expired" : $"is {run.StatusName}";
        return new WorkflowException(WorkflowFault.Conflict, $"The run {reason}, so it cannot be {verb}.");
    }

    private bool CanResume(WorkflowRun run)
    {
        if (run.Status != WorkflowRunStatus.Paused)
        {
            return run.Status == WorkflowRunStatus.Failed;
        }

        bool hasExpired = run.ExpiresAt <= _services.GetRequiredService<TimeProvider>().GetUtcNow();
        return !hasExpired;
    }
}
