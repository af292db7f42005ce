using NodeSdk.CompilerServices;
using NodeSdk.Observing;

namespace NodeSdk.Running;

/// <summary>Turns whatever ended a call into the error that the rest of the run sees.</summary>
internal static class CallErrors
{
    /// <summary>Null where the call succeeded, paused or stopped, or its parameters were rejected. It stops the call's clock.</summary>
    public static NodeError? Of(RunState run, int node, StepOutcome outcome)
    {
        int? timeoutMs = run.Graph.Nodes[node].Policy.TimeoutMs;
        NodeError? error = outcome.Interruption switch
        {
            _ when timeoutMs is not null && run.Calls.StopClock(node) => new NodeError(
                NodeErrorCode.TIMEOUT,
                $"The node did not finish within its timeout of {timeoutMs} ms."
            )
            {
                Exception = outcome.Interruption as Exception,
            },
            NodeError returned => returned,
            NodeInterruption interruption => interruption.Error,
            NodeErrorException thrown => thrown.Error,
            Exception e and not RecordRefusedException => new NodeError(NodeErrorCode.INTERNAL_ERROR, e.Message) { Exception = e },
            _ => null,
        };
        return error is null ? null : Complete(run, node, error);
    }

    /// <summary>Names the node and masks the run's secrets.</summary>
    public static NodeError Complete(RunState run, int node, NodeError error)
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
