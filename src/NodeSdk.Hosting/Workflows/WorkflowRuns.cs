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
        var registry = _services.GetRequiredService<WorkflowRegistry>();
        registry.CheckLoaded();
        Workflow workflow = registry[workflowId];
        (Deployment deployment, request) = (workflow.Deployment ?? throw workflow.Problem!, request ?? RunRequest.Default);
        TriggerRules? trigger = request.Trigger.Id is { } id
            ? Array.Find(deployment.Triggers, rules => rules.NodeId == id)
                ?? throw WorkflowException.NotFound("trigger", id, deployment.Triggers.Select(rules => rules.NodeId))
            : Array.Find(deployment.Triggers, rules => rules.IsManual && workflow.IsEnabled(rules)) ?? deployment.Triggers.FirstOrDefault();
        if (trigger is { IsManual: true } && !workflow.IsEnabled(trigger))
        {
            throw new WorkflowException(WorkflowFault.Conflict, $"The trigger '{trigger.NodeId}' is disabled.");
        }

        if (
            trigger is not null
            && request.Trigger.Payload.Members.Select(member => trigger.FindUnknownOutput(member.Name)).OfType<string>().FirstOrDefault()
                is { } problem
        )
        {
            throw new WorkflowException(WorkflowFault.Invalid, problem);
        }

        NodeValue payload =
            !request.Trigger.Payload.IsNull ? request.Trigger.Payload
            : trigger is { IsManual: true } ? NodeValue.CreateObject(("data", trigger.Node.FallbackOf(0) ?? default))
            : trigger is null ? default
            : NodeValue.CreateObject();
        return trigger is { IsManual: true } && !trigger.Admits(payload)
            ? throw new WorkflowException(WorkflowFault.Invalid, $"The conditions of the trigger '{trigger.NodeId}' do not hold.")
            : _services
                .GetRequiredService<RunStarter>()
                .StartAsync(
                    new WorkflowRevision(workflow.Id, workflow.Stored.Revision),
                    deployment,
                    trigger,
                    payload,
                    request,
                    cancellationToken
                );
    }

    /// <summary>The run with this id, or null.</summary>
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
        (WorkflowRun run, JournalStore journals) = (await GetAsync(runId), _services.GetRequiredService<JournalStore>());
        if (
            run.Status is not (WorkflowRunStatus.Paused or WorkflowRunStatus.Failed)
            || (run.Status == WorkflowRunStatus.Paused && run.ExpiresAt <= _services.GetRequiredService<TimeProvider>().GetUtcNow())
        )
        {
            throw Refuse(run, "resumed");
        }

        // Storing it as one snapshot drops the marks of nodes that are unsafe to repeat: whoever resumes a failed run means them to run.
        string snapshot = journals.Encode(WithAnswer((await journals.LoadAsync(runId)).Snapshot, answer, nodePath));
        return await Store.ResumeAsync(run, snapshot, isStepping) ?? throw Refuse(await GetAsync(runId), "resumed");
    }

    internal async Task<WorkflowRun> GetAsync(string runId) => await FindAsync(runId) ?? throw WorkflowException.NotFound("run", runId);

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

    private static WorkflowException Refuse(WorkflowRun run, string verb) =>
        new(
            WorkflowFault.Conflict,
            $"The run {(run.Status == WorkflowRunStatus.Paused ? "has changed or expired" : "is " + run.StatusName)}, so it cannot be {verb}."
        );
}
