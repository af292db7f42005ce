using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Running;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Planning;

/// <summary>Binds config values and defaults once, while a loaded graph is planned.</summary>
internal sealed class ConstantBinder(GraphCompiler compiler, Problems problems)
{
    private readonly ValueChecker _checker = new(compiler.Options.Limits);

    /// <summary>
    /// Whether a node's config passes its schemas, and sets every required parameter that no edge can. A node that holds a nested graph
    /// never counts.
    /// </summary>
    public static bool HasValidConfig(GraphNode node, GraphLimits limits) =>
        node.Parameters.All.All(port => HasValidConfig(node, port, limits));

    /// <summary>Checks the rule across a node's parameters, if they are all constant.</summary>
    public static void CheckRule(StepLayout step, Slot[] slots, GraphLimits limits, Problems problems)
    {
        NodeDefinition definition = step.Descriptor.Definition;
        if (!definition.HasRule || !HasOnlyConstants(step, slots))
        {
            return;
        }

        if (definition.FindBrokenRule(slots, step.ParameterSlots, new ValueChecker(limits)) is { } problem)
        {
            int offset = step.Config.IsNull ? step.Node.Offset : step.Config.Offset;
            problems.Add(ProblemKind.InvalidConfig, offset, $"Node {step.Node}: {Wording.OneLine(problem)}");
        }
    }

    /// <summary>Returns the value that a parameter takes when no edge brings one, or null if it is then absent.</summary>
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

    private static bool HasValidConfig(GraphNode node, Port port, GraphLimits limits)
    {
        if (port.SubgraphInputs is not null)
        {
            return false;
        }

        if (node.ConstantOf(node.Parameters.IndexOf(port.Name)) is { } value)
        {
            return SchemaValidator.Explain(port.Schema, value, "", limits).Length == 0;
        }

        return !port.IsRequired || port.IsConnectable;
    }

    private static bool HasOnlyConstants(StepLayout step, Slot[] slots)
    {
        if (step.HasSpecialParameters || step.Node.FindConnectedParameters().Contains(true))
        {
            return false;
        }

        return Array.TrueForAll(step.ParameterSlots, slot => slot == GraphLayout.AbsentSlot || slots[slot].IsChecked);
    }
}
