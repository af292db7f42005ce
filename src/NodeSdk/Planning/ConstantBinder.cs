using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Running;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Planning;

/// <summary>Binds config values and defaults once, when the graph is compiled.</summary>
internal sealed class ConstantBinder(GraphCompiler compiler, Problems problems)
{
    private readonly ValueChecker _checker = new(compiler.Options.Limits);

    /// <summary>Whether a node's config passes its schemas and gives all that only config can.</summary>
    public static bool HasSoundConfig(GraphNode node, GraphLimits limits) =>
        node.Parameters.All.All(port =>
            port.SubgraphInputs is null
            && (
                node.ConstantOf(node.Parameters.IndexOf(port.Name)) is { } value
                    ? SchemaValidator.Explain(port.Schema, value, "", limits).Length == 0
                    : port is not { IsRequired: true, IsConnectable: false }
            )
        );

    /// <summary>Checks the rule across a node's parameters, where they are all constant.</summary>
    public static void CheckRule(StepLayout step, Slot[] slots, GraphLimits limits, Problems problems)
    {
        if (
            step.Descriptor.Definition.HasRule
            && !step.HasSpecialParameters
            && !step.Node.FindWired().Contains(true)
            && Array.TrueForAll(step.ParameterSlots, slot => slot == GraphLayout.AbsentSlot || slots[slot].IsChecked)
            && step.Descriptor.Definition.FindBrokenRule(slots, step.ParameterSlots, new ValueChecker(limits)) is { } problem
        )
        {
            problems.Add(
                ProblemKind.InvalidConfig,
                step.Config.IsNull ? step.Node.Offset : step.Config.Offset,
                $"Node {step.Node}: {Wording.OneLine(problem)}"
            );
        }
    }

    /// <summary>What a parameter takes when no wire brings a value, or null if it is then absent.</summary>
    public Slot? Bind(GraphNode node, NodeDescriptor descriptor, int index)
    {
        if (node.FallbackOf(index) is not { } value)
        {
            return null;
        }

        Slot slot = default;
        if (node.BodyOf(index) is { } body)
        {
            slot.Set(compiler.Nest(body, value), JsonWriters.WriteSubgraph);
            return slot;
        }

        slot.Set(value);

        // The schema has accepted the value, but a record's own rule or the range of a C# type may still refuse it.
        if (index < node.Parameters.DeclaredCount && BindingErrors.TryBind(descriptor, index, ref slot, _checker) is { } violation)
        {
            ParameterChecker.ReportInvalid(node, violation with { Offset = node.ConstantOf(index)?.Offset ?? node.Offset }, problems);
        }

        slot.IsChecked = true;
        return slot;
    }
}
