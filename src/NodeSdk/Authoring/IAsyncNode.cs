namespace NodeSdk;

/// <summary>An asynchronous node. One instance serves all runs of a graph, and several may call it at once.</summary>
/// <typeparam name="TParameters">The record of its parameters, or <see cref="None"/>.</typeparam>
/// <typeparam name="TOutputs">The record of its outputs, or <see cref="None"/>.</typeparam>
public interface IAsyncNode<TParameters, TOutputs>
{
    /// <summary>Does the node's work. Pass <see cref="NodeContext.CancellationToken"/> to whatever it awaits.</summary>
    ValueTask<NodeResult<TOutputs>> ProcessAsync(TParameters p, NodeContext context);
}
