using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Running;

namespace NodeSdk.Planning;

/// <summary>Binds config values and defaults once, when the graph is compiled.</summary>
internal sealed class ConstantBinder(GraphLimits limits, Problems problems)
{
    private readonly ValueChecker _checker = new(limits);

    /// <summary>What a parameter takes when no wire brings a value, or null if it is then absent.</summary>
    public Slot? Bind(GraphNode node, NodeDescriptor descriptor, int index)
    {
        Port parameter = descriptor.Type.Parameters.All[index];
        NodeValue? configured = node.ConfigOf(parameter);
        if ((configured ?? parameter.Schema.Default) is not { } value)
        {
            return null;
        }

        Slot slot = default;
        slot.Set(value);

        // The schema has accepted the value, but a record's own rule or the range of a C# type may still refuse it.
        if (BindingErrors.TryBind(descriptor, index, ref slot, _checker) is { } violation)
        {
            ParameterChecker.ReportInvalid(node, violation with { Offset = configured?.Offset ?? node.Offset }, problems);
        }

        slot.IsChecked = true;
        return slot;
    }
}
