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

    /// <summary>Why it last failed to listen. This is cleared when it next fires.</summary>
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

    /// <summary>
    /// Starts a run, and completes once that is stored or, if it is synchronous, has ended. Returns null if the trigger's conditions do
    /// not hold.
    /// </summary>
    /// <exception cref="WorkflowException">The run was refused.</exception>
    public Task<WorkflowRun?> FireAsync(TPayload payload, RunRequest? request = null, CancellationToken cancellationToken = default)
    {
        NodeValue json = Setup.WritePayload<TParameters, TPayload>(payload);
        Failure = null;
        return Setup.FireAsync(json, request ?? RunRequest.Default, cancellationToken);
    }

    /// <summary>
    /// Starts a synchronous run, to see whether the workflow objects to something. Returns null if the run completes or the trigger's
    /// conditions do not hold. Otherwise returns why the run did not complete.
    /// </summary>
    /// <exception cref="WorkflowException">The host could not run it.</exception>
    public async Task<NodeError?> AskAsync(TPayload payload, RunRequest? request = null, CancellationToken cancellationToken = default)
    {
        try
        {
            RunRequest synchronous = (request ?? RunRequest.Default) with { IsSynchronous = true };
            WorkflowRun? run = await FireAsync(payload, synchronous, cancellationToken);
            if (run is null or { Status: WorkflowRunStatus.Completed })
            {
                return null;
            }

            return run.Error
                ?? new NodeError(NodeErrorCode.TIMEOUT, $"The workflow '{WorkflowId}' gave no answer: its run is {run.StatusName}.");
        }
        catch (WorkflowException e) when (e.Error is not null)
        {
            return e.Error;
        }
    }

    internal override Task ListenAsync(CancellationToken cancellationToken) => _node.ListenAsync(this, cancellationToken);
}
