using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Nodes.Flow;

/// <summary>Fails with an error of your choosing.</summary>
[NodeProcessor("core:fail", NodeCategory.Logic)]
internal sealed class Fail : INode<Fail.Parameters, None>
{
    /// <param name="Message">What went wrong.</param>
    /// <param name="Code">The error's code.</param>
    /// <param name="Retryable">Whether a retry policy applies.</param>
    /// <param name="Details">More about the failure.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Message,
        [Connectable, Configurable, MinLength(1)] string Code = NodeErrorCode.OPERATION_FAILED,
        [Configurable] bool Retryable = false,
        [Connectable, Configurable] NodeValue Details = default
    );

    public NodeResult<None> Process(Parameters p, NodeContext context) => new NodeError(p.Code, p.Message, p.Retryable, p.Details);
}
