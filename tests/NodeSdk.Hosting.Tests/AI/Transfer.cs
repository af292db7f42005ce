using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Hosting.Tests.AI;

/// <summary>Moves money.</summary>
[NodeProcessor("test:transfer", NodeCategory.Helpers)]
public sealed class Transfer(Script script) : INode<Transfer.Parameters, Transfer.Outputs>
{
    /// <param name="Amount">How much.</param>
    /// <param name="Account">Where to.</param>
    /// <param name="Pin">The card's number.</param>
    /// <param name="Run">The run.</param>
    public readonly record struct Parameters(
        [Connectable, Range(1, 100)] int Amount,
        [Configurable] string Account = "own",
        [Configurable, Secret] string? Pin = null,
        [Internal(InternalParameter.ExecutionId)] string? Run = null
    );

    public readonly record struct Outputs(string Receipt);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        string receipt = $"{p.Amount} to {p.Account} {p.Pin}".TrimEnd();
        script.Calls.Enqueue(receipt);
        return p.Amount switch
        {
            13 => new NodeError(NodeErrorCode.OPERATION_FAILED, "The bank is closed."),
            14 => throw new InvalidOperationException("Server=db;Password=hunter2"),
            _ => new Outputs(receipt),
        };
    }
}
