namespace NodeSdk;

/// <summary>A node that waits for something. One instance serves all runs of a graph, concurrently.</summary>
/// <typeparam name="TParameters">A record of what it takes, or <see cref="None"/>.</typeparam>
/// <typeparam name="TOutputs">A record of what it gives, or <see cref="None"/>.</typeparam>
public interface IAsyncNode<TParameters, TOutputs>
{
    /// <summary>Does the node's work. Pass <see cref="NodeContext.CancellationToken"/> to whatever it awaits.</summary>
    ValueTask<NodeResult<TOutputs>> ProcessAsync(TParameters p, NodeContext context);
}
