using NodeSdk.Supervision;

namespace NodeSdk.Hosting;

/// <summary>The hosted run that a node is called in, as the memory, variable and chat nodes see it.</summary>
internal interface ICurrentRun
{
    string RunId { get; }

    string WorkflowId { get; }

    string? SessionId { get; }

    /// <summary>Whether the run has used memory that must be deleted when it ends.</summary>
    bool HasOwnMemory { get; set; }

    /// <summary>Returns the run that a node is called in.</summary>
    /// <exception cref="NodeErrorException">The node is not running in a host.</exception>
    static ICurrentRun Of(NodeContext context) =>
        context.GetSupervisor() as ICurrentRun
        ?? throw new NodeErrorException(
            new NodeError(
                NodeErrorCode.INVALID_CONFIG,
                "This node works only in a workflow of a host. Run the graph with 'nodesdk serve' or AddNodeSdk."
            )
        );
}
