using System.Diagnostics.CodeAnalysis;
using NodeSdk.Nesting;

namespace NodeSdk;

/// <summary>How one round of a <see cref="Subgraph"/> ended.</summary>
public readonly struct SubgraphResult
{
    internal SubgraphResult(NodeValue outputs) => Outputs = outputs;

    internal SubgraphResult(NodeInterruption interruption) => Interruption = interruption;

    internal SubgraphResult(NodeError error) => Interruption = new NodeInterruption(InterruptionKind.Failure) { Error = error };

    /// <summary>Whether the graph ran to its end.</summary>
    [MemberNotNullWhen(false, nameof(Interruption))]
    public bool IsCompleted => Interruption is null;

    /// <summary>The graph's outputs, as an object, if it completed.</summary>
    public NodeValue Outputs { get; }

    /// <summary>The failure, pause or stop that ended it early. Return it from the node to pass it on.</summary>
    public NodeInterruption? Interruption { get; }

    /// <summary>The result of a round that did not run to its end.</summary>
    internal static SubgraphResult Interrupted(Round round, RunStatus status, NodeError? error) =>
        status switch
        {
            RunStatus.Completed => new(NodeResult.Stop()),
            RunStatus.Paused => new(new NodeInterruption(InterruptionKind.NestedPause)),
            RunStatus.Cancelled => new(new NodeError(NodeErrorCode.INTERNAL_ERROR, "The nested graph was cancelled.")),

            // The innermost graph names the whole path, and those around it leave the message alone.
            _ => new(
                error! with
                {
                    Message = error.HasPath
                        ? error.Message
                        : $"In {round.Path}{(error.NodeId is null ? "" : "/" + error.NodeId)}: {error.Message}",
                    HasPath = true,
                }
            ),
        };
}
