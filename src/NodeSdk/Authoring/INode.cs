namespace NodeSdk;

/// <summary>A synchronous node. One instance serves all runs of a graph, and several may call it at once.</summary>
/// <typeparam name="TParameters">The record of its parameters, or <see cref="None"/>.</typeparam>
/// <typeparam name="TOutputs">The record of its outputs, or <see cref="None"/>.</typeparam>
public interface INode<TParameters, TOutputs>
{
    /// <summary>Does the node's work. The parameters have already passed their constraints.</summary>
    NodeResult<TOutputs> Process(TParameters p, NodeContext context);
}
