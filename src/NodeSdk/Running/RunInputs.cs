using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Running;

/// <summary>Holds the inputs given for a run, and checks them against what the graph declares.</summary>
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
        else
        {
            ReportUndeclared(name);
        }
    }

    /// <summary>
    /// Sets the inputs of a nested graph, and ignores those that it does not declare. They are ports, so they match in any letter case.
    /// </summary>
    public void SetDeclared(NodeValue given)
    {
        foreach (Member member in given.Members)
        {
            int index = names.IndexOf(member.Name);
            if (index < 0)
            {
                index = names.IndexIgnoringCase(member.Name);
            }

            if (index >= 0)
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

    /// <summary>Returns the inputs that were given, as an object.</summary>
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
                    violations ??= [];
                    violations.AddRange(broken);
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
                violations ??= [];
                violations.Add(Violation.Missing(inputs[i].Name));
            }
        }

        return violations is null ? null : BindingErrors.ToError(NodeErrorCode.VALIDATION_ERROR, "input", violations);
    }

    private void ReportUndeclared(string name)
    {
        _violations ??= [];
        if (_violations.Count < MaxUndeclaredNamed)
        {
            string advice = NearestName.SuggestOrList(name, names.Names, "Its inputs are");
            _violations.Add(new Violation(name, "", "additionalProperties", "is not declared by the graph") { Advice = advice });
        }
    }
}
