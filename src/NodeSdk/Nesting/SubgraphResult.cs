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

    /// <summary>Returns the result of a round that did not run to its end.</summary>
    internal static SubgraphResult Interrupted(Round round, RunStatus status, NodeError? error) =>
        status switch
        {
            // A round that completes without reaching its end was stopped.
            RunStatus.Completed => new(NodeResult.Stop()),
            RunStatus.Paused => new(new NodeInterruption(InterruptionKind.NestedPause)),
            RunStatus.Cancelled => new(new NodeError(NodeErrorCode.INTERNAL_ERROR, "The nested graph was cancelled.")),
            _ => new(WithPath(round, error!)),
        };

    /// <summary>
    /// Starts the message with the path of the failed node. Only the innermost round does so, as its path is the whole one.
    /// </summary>
    private static NodeError WithPath(Round round, NodeError error)
    {
        if (error.HasPath)
        {
            return error;
        }

        string path = error.NodeId is null ? round.Path : $"{round.Path}/{error.NodeId}";
        return error with { Message = $"In {path}: {error.Message}", HasPath = true };
    }
}
