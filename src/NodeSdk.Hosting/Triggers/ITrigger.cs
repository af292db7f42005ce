using System.ComponentModel;
using NodeSdk.Hosting.Triggers;

namespace NodeSdk.Hosting;

/// <summary>The base interface by which a host recognises a trigger. Implement <see cref="ITrigger{TParameters, TPayload}"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ITrigger
{
    internal Trigger Bind(TriggerSetup setup);
}

/// <summary>
/// A node that starts runs. It has no input ports. In a run that it started its outputs are the payload, which templates
/// also see as <c>trigger</c>; in any other run it is skipped.
/// </summary>
/// <typeparam name="TParameters">Its config, where templates may use <c>vars</c>.</typeparam>
/// <typeparam name="TPayload">What it gives a run.</typeparam>
public interface ITrigger<TParameters, TPayload> : INode<TParameters, TPayload>, ITrigger
{
    /// <summary>
    /// Watches for whatever fires the trigger, from when its workflow becomes active until the token is cancelled. If it throws,
    /// that is logged and it is called again. Leave it out of a trigger that other code fires through <see cref="WorkflowTriggers"/>.
    /// </summary>
    Task ListenAsync(Trigger<TParameters, TPayload> trigger, CancellationToken cancellationToken) => Task.CompletedTask;

    NodeResult<TPayload> INode<TParameters, TPayload>.Process(TParameters parameters, NodeContext context) =>
        new NodeError(
            NodeErrorCode.INVALID_CONFIG,
            "A trigger fires only at the top level of a workflow in a host. Run the graph with 'nodesdk serve' or AddNodeSdk."
        );

    Trigger ITrigger.Bind(TriggerSetup setup) => new Trigger<TParameters, TPayload>(this, setup);
}
