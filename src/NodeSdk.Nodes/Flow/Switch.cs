using System.Globalization;
using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Flow;

/// <summary>Takes the branch that is named after a value.</summary>
[NodeProcessor("core:switch", NodeCategory.Logic, Pure = true)]
internal sealed class Switch : INode<Switch.Parameters, Switch.Outputs>
{
    /// <param name="Value">What to choose by. A number, a boolean or null matches the case that spells it.</param>
    /// <param name="Cases">The names of the branches.</param>
    /// <param name="Data">What the branch carries, if not the value itself.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] NodeValue Value,
        [Configurable] IReadOnlyList<string> Cases,
        [Connectable, Configurable] Optional<NodeValue> Data
    );

    /// <param name="Case">The branch of the case that matches.</param>
    /// <param name="Default">Taken if no case matches.</param>
    public readonly record struct Outputs(
        [BranchesFrom(nameof(Parameters.Cases))] NamedBranch<NodeValue> Case = default,
        Branch<NodeValue> Default = default
    );

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        string name = ToCaseName(p.Value);
        NodeValue data = p.Data.GetValueOrDefault(p.Value);
        return p.Cases.Contains(name) ? new Outputs(Case: Branch.Named(name, data)) : new Outputs(Default: Branch.Take(data));
    }

    /// <summary>Spells a value as the name of a case. A whole number has no decimals, so that 2.0 matches the case "2".</summary>
    private static string ToCaseName(NodeValue value)
    {
        bool isWholeNumber = value.TryGetDecimal(out decimal number) && number == decimal.Truncate(number);
        return isWholeNumber ? number.ToString("0", CultureInfo.InvariantCulture) : value.AsText();
    }
}
