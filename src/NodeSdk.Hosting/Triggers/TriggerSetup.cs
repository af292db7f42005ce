using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Runs;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Triggers;

/// <summary>A trigger node of one revision, with the templates in its config filled in. It owns the instance that listens.</summary>
internal sealed class TriggerSetup : IDisposable, IAsyncDisposable
{
    private readonly IServiceProvider _services;
    private readonly DetachedNode _node;

    /// <exception cref="WorkflowException">A template names something that is missing.</exception>
    public TriggerSetup(
        WorkflowRevision workflow,
        Deployment deployment,
        TriggerRules rules,
        VariableSet variables,
        IServiceProvider services
    )
    {
        Workflow = workflow;
        Deployment = deployment;
        Rules = rules;
        _services = services;
        _node = deployment.Graph.Detach(rules.Node, variables.Values, variables.Secrets);
        if (_node.ConfigError is { } error)
        {
            throw Refuse(error.Message);
        }
    }

    public WorkflowRevision Workflow { get; }

    public Deployment Deployment { get; }

    public TriggerRules Rules { get; }

    private RunStarter Starter => field ??= _services.GetRequiredService<RunStarter>();

    /// <summary>Returns whether both are the same node of the same revision, with the same values in its config.</summary>
    public bool IsSameAs(TriggerSetup other) =>
        Rules == other.Rules && Workflow.Revision == other.Workflow.Revision && _node.HasSameConfigAs(other._node);

    /// <summary>Creates an instance of the node for listening. The loaded graph's own instance is never called.</summary>
    public Trigger CreateTrigger()
    {
        try
        {
            var node = (ITrigger)_node.CreateInstance(problem => throw Refuse(problem));
            return node.Bind(this);
        }
        catch (Exception e) when (e is not WorkflowException)
        {
            throw Refuse(e.Message);
        }
    }

    public TParameters Bind<TParameters, TPayload>()
    {
        if (_node.Bind<TParameters, TPayload>(out TParameters parameters) is { } error)
        {
            throw Refuse(error.Message);
        }

        return parameters;
    }

    public NodeValue WritePayload<TParameters, TPayload>(TPayload payload) => _node.WriteOutputs<TParameters, TPayload>(payload);

    /// <summary>Starts a run for a payload. Returns null if the payload does not meet the trigger's conditions.</summary>
    public async Task<WorkflowRun?> FireAsync(NodeValue payload, RunRequest request, CancellationToken cancellationToken)
    {
        if (!Rules.Admits(payload))
        {
            return null;
        }

        return await Starter.StartAsync(Workflow, Deployment, Rules, payload, request, cancellationToken);
    }

    public string Mask(string text) => _node.Mask(text);

    public void Dispose() => _node.Dispose();

    public ValueTask DisposeAsync() => _node.DisposeAsync();

    private WorkflowException Refuse(string problem) =>
        new(WorkflowFault.Invalid, Mask($"The trigger {Rules.Node} cannot start. {problem}"));
}
