using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Values;
using NodeSdk.Planning;
using NodeSdk.Schemas;

namespace NodeSdk.Running;

/// <summary>The inputs given for a run, and their check against what the graph declares.</summary>
internal sealed class RunInputs(Plan plan)
{
    private const int MostUndeclaredNamed = 20;

    private readonly NodeValue?[] _values = new NodeValue?[plan.Layout.Inputs.Length];
    private List<Violation>? _violations;

    public void Set(string name, in NodeValue value)
    {
        int index = plan.InputNames.IndexOf(name);
        if (index >= 0)
        {
            _values[index] = value;
        }
        else if ((_violations ??= []).Count < MostUndeclaredNamed)
        {
            _violations.Add(Undeclared(name));
        }
    }

    public void Clear()
    {
        Array.Clear(_values);
        _violations = null;
    }

    /// <summary>Puts the inputs into their slots. Returns why the run is refused, or null.</summary>
    public NodeError? CopyTo(Slot[] slots)
    {
        GraphInput[] inputs = plan.Layout.Inputs;
        GraphLimits limits = plan.Host.Limits;
        List<Violation>? violations = _violations;
        _violations = null;
        long size = 0;
        for (int i = 0; i < inputs.Length; i++)
        {
            ref Slot slot = ref slots[GraphLayout.FirstInputSlot + i];
            if (_values[i] is { } value)
            {
                size += value.Size;
                if (size > limits.MaxInputBytes || value.Depth >= limits.MaxJsonDepth)
                {
                    return new NodeError(NodeErrorCode.VALIDATION_ERROR, size > limits.MaxInputBytes ? limits.InputTooLarge() : GraphLimits.TooDeep(limits.MaxJsonDepth));
                }

                slot.Set(value);
                if (SchemaValidator.Explain(inputs[i].Schema, value, inputs[i].Name, limits) is { Length: > 0 } broken)
                {
                    (violations ??= []).AddRange(broken);
                }
            }
            else if (inputs[i].Schema.Default is { } fallback)
            {
                slot.Set(fallback);
            }
            else if (inputs[i].IsOptional)
            {
                slot.SetAbsent();
            }
            else
            {
                (violations ??= []).Add(Violation.Missing(inputs[i].Name));
            }
        }

        return violations is null ? null : BindingErrors.ToError(NodeErrorCode.VALIDATION_ERROR, "input", violations);
    }

    private Violation Undeclared(string name) =>
        new(name, "", "additionalProperties", "is not declared by the graph") { Advice = NearestName.SuggestOrList(name, plan.InputNames.Names, "Its inputs are") };
}
