using NodeSdk.CompilerServices;
using NodeSdk.Observing;

namespace NodeSdk.Running;

/// <summary>Turns whatever ended a call into the error that the rest of the run sees.</summary>
internal static class CallErrors
{
    /// <summary>
    /// Stops a call's timeout, and returns its error. Returns null if the call succeeded, paused or stopped, or if its parameters were
    /// rejected.
    /// </summary>
    public static NodeError? Of(RunState run, int node, StepOutcome outcome)
    {
        int? timeoutMs = run.Graph.Nodes[node].Policy.TimeoutMs;
        if (timeoutMs is not null && run.Calls.StopClock(node))
        {
            string message = $"The node did not finish within its timeout of {timeoutMs} ms.";
            return ForNode(run, node, new NodeError(NodeErrorCode.TIMEOUT, message) { Exception = outcome.Interruption as Exception });
        }

        NodeError? error = outcome.Interruption switch
        {
            NodeError returned => returned,
            NodeInterruption interruption => interruption.Error,
            NodeErrorException thrown => thrown.Error,
            Exception e and not RecordRefusedException => new NodeError(NodeErrorCode.INTERNAL_ERROR, e.Message) { Exception = e },
            _ => null,
        };
        return error is null ? null : ForNode(run, node, error);
    }

    /// <summary>Adds the node's id to an error, and masks the run's secrets in it.</summary>
    public static NodeError ForNode(RunState run, int node, NodeError error)
    {
        SecretSet secrets = run.Scope.Secrets;
        return error with
        {
            NodeId = run.Graph.Nodes[node].Id,
            Message = secrets.Mask(error.Message),
            Details = secrets.Mask(error.Details),
        };
    }
}
