using NodeSdk;

namespace Acme.Nodes;

/// <summary>Sends a value one way if it reaches a limit, and another if it does not.</summary>
[NodeProcessor("id-namespace:threshold", NodeCategory.Logic)]
public sealed class Threshold : INode<Threshold.Parameters, Threshold.Outputs>
{
    public readonly record struct Parameters([Connectable] decimal Value, [Configurable] decimal Limit);

    public readonly record struct Outputs(Branch<decimal> Reached = default, Branch<decimal> Below = default);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        p.Value >= p.Limit ? new Outputs(Reached: Branch.Take(p.Value)) : new Outputs(Below: Branch.Take(p.Value));
}
