using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Running;

/// <summary>The inputs given for a run, and their check against what the graph declares.</summary>
internal sealed class RunInputs(GraphInput[] inputs, NameIndex names, GraphLimits limits)
{
    private const int MaxUndeclaredNamed = 20;

    private readonly NodeValue?[] _values = new NodeValue?[inputs.Length];
    private List<Violation>? _violations;

    public void Set(string name, in NodeValue value)
    {
        int index = names.IndexOf(name);
        if (index >= 0)
        {
            _values[index] = value;
        }
        else if ((_violations ??= []).Count < MaxUndeclaredNamed)
        {
            _violations.Add(
                new Violation(name, "", "additionalProperties", "is not declared by the graph")
                {
                    Advice = NearestName.SuggestOrList(name, names.Names, "Its inputs are"),
                }
            );
        }
    }

    /// <summary>Sets the inputs of a nested graph. These are ports, so they match in any letter case, and it takes only those that it wants.</summary>
    public void SetWanted(NodeValue given)
    {
        foreach (Member member in given.Members)
        {
            if ((names.IndexOf(member.Name) is >= 0 and int exact ? exact : names.IndexIgnoringCase(member.Name)) is >= 0 and int index)
            {
                _values[index] = member.Value;
            }
        }
    }

    public void Clear()
    {
        Array.Clear(_values);
        _violations = null;
    }

    /// <summary>The inputs that were given, as an object.</summary>
    public NodeValue ToNodeValue() => ObjectBuilder.OfPresent(inputs.Length, i => inputs[i].Name, i => _values[i]);

    /// <summary>Puts the inputs into their slots. Returns why the run is refused, or null.</summary>
    /// <param name="slots">The slots, from that of the first input on.</param>
    /// <param name="isNested">Whether the values come from within a run, so that the limits on what a caller may send do not apply.</param>
    public NodeError? CopyTo(Span<Slot> slots, bool isNested)
    {
        List<Violation>? violations = _violations;
        _violations = null;
        long size = 0;
        for (int i = 0; i < inputs.Length; i++)
        {
            if (_values[i].HasValue)
            {
                ref readonly NodeValue value = ref Nullable.GetValueRefOrDefaultRef(in _values[i]);
                size += value.Size;
                if (!isNested && (size > limits.MaxInputBytes || value.Depth >= limits.MaxJsonDepth))
                {
                    return new NodeError(
                        NodeErrorCode.VALIDATION_ERROR,
                        size > limits.MaxInputBytes ? limits.InputTooLarge() : GraphLimits.TooDeep(limits.MaxJsonDepth)
                    );
                }

                slots[i].Set(value);
                if (SchemaValidator.Explain(inputs[i].Schema, value, inputs[i].Name, limits) is { Length: > 0 } broken)
                {
                    (violations ??= []).AddRange(broken);
                }
            }
            else if (inputs[i].Schema.Default is { } fallback)
            {
                slots[i].Set(fallback);
            }
            else if (inputs[i].IsOptional)
            {
                slots[i].SetAbsent();
            }
            else
            {
                (violations ??= []).Add(Violation.Missing(inputs[i].Name));
            }
        }

        return violations is null ? null : BindingErrors.ToError(NodeErrorCode.VALIDATION_ERROR, "input", violations);
    }
}
