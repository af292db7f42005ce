using NodeSdk.Hosting.Triggers;

namespace NodeSdk.Hosting;

/// <summary>One trigger node of an active workflow.</summary>
public abstract class Trigger
{
    private protected Trigger(TriggerSetup setup) => Setup = setup;

    /// <summary>The workflow's id.</summary>
    public string WorkflowId => Setup.Workflow.Id;

    /// <summary>The node's id.</summary>
    public string NodeId => Setup.Rules.NodeId;

    internal TriggerSetup Setup { get; }

    /// <summary>Why it last failed to listen, until it next fires.</summary>
    internal string? Failure { get; set; }

    internal abstract Task ListenAsync(CancellationToken cancellationToken);
}

/// <inheritdoc/>
/// <typeparam name="TParameters">The node's config.</typeparam>
/// <typeparam name="TPayload">What it gives a run.</typeparam>
public sealed class Trigger<TParameters, TPayload> : Trigger
{
    private readonly ITrigger<TParameters, TPayload> _node;

    internal Trigger(ITrigger<TParameters, TPayload> node, TriggerSetup setup)
        : base(setup)
    {
        _node = node;
        Parameters = setup.Bind<TParameters, TPayload>();
    }

    /// <summary>The node's config.</summary>
    public TParameters Parameters { get; }

    /// <summary>Starts a run, and completes once that is stored or, if it is synchronous, has ended. Null if the trigger's conditions do not hold.</summary>
    /// <exception cref="WorkflowException">The run was refused.</exception>
    public Task<WorkflowRun?> FireAsync(TPayload payload, RunRequest? request = null, CancellationToken cancellationToken = default)
    {
        NodeValue json = Setup.WritePayload<TParameters, TPayload>(payload);
        Failure = null;
        return Setup.FireAsync(json, request ?? RunRequest.Default, cancellationToken);
    }

    /// <summary>Starts a synchronous run, to see whether the workflow objects to something. Null if the run completes, or the conditions do not hold; otherwise why not.</summary>
    /// <exception cref="WorkflowException">The host could not run it.</exception>
    public async Task<NodeError?> AskAsync(TPayload payload, RunRequest? request = null, CancellationToken cancellationToken = default)
    {
        try
        {
            return
                await FireAsync(payload, (request ?? RunRequest.Default) with { IsSynchronous = true }, cancellationToken)
                    is { Status: not WorkflowRunStatus.Completed } run
                ? run.Error
                    ?? new NodeError(NodeErrorCode.TIMEOUT, $"The workflow '{WorkflowId}' gave no answer: its run is {run.StatusName}.")
                : null;
        }
        catch (WorkflowException e) when (e.Error is not null)
        {
            return e.Error;
        }
    }

    internal override Task ListenAsync(CancellationToken cancellationToken) => _node.ListenAsync(this, cancellationToken);
}
