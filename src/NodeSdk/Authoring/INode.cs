namespace NodeSdk;

/// <summary>A node that does its work at once. One instance serves all runs of a graph, concurrently.</summary>
/// <typeparam name="TParameters">A record of what it takes, or <see cref="None"/>.</typeparam>
/// <typeparam name="TOutputs">A record of what it gives, or <see cref="None"/>.</typeparam>
public interface INode<TParameters, TOutputs>
{
    /// <summary>Does the node's work. The parameters have passed their constraints.</summary>
    NodeResult<TOutputs> Process(TParameters p, NodeContext context);
}
