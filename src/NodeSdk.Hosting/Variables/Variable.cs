using NodeSdk.Observing;
using NodeSdk.Schemas;

namespace NodeSdk.Hosting;

/// <summary>A named value of one workflow, which its templates see under <c>vars</c>.</summary>
public sealed class Variable
{
    internal Variable(string name, VariableType type, NodeValue value, bool isSensitive)
    {
        Name = name;
        Type = type;
        Value = value;
        IsSensitive = isSensitive;
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>What it may hold.</summary>
    public VariableType Type { get; }

    /// <summary>Its value, neither encrypted nor masked.</summary>
    public NodeValue Value { get; }

    /// <summary>Whether it is encrypted at rest, and masked wherever it would be shown.</summary>
    public bool IsSensitive { get; }

    internal string TypeName => Type.ToString().ToLowerInvariant();

    /// <summary>Returns the variable as JSON, masked if it is sensitive.</summary>
    public override string ToString() => ToNodeValue().ToJsonString();

    /// <summary>Creates a variable after checking its value. If no type is given, it takes that of the value.</summary>
    /// <exception cref="WorkflowException">The value does not fit.</exception>
    internal static Variable Create(string name, NodeValue value, VariableType? type, bool isSensitive)
    {
        VariableType? actual = value.Kind switch
        {
            NodeValueKind.String => VariableType.String,
            NodeValueKind.Number when type == VariableType.Integer && Numbers.TryGetInt64(value, out _) => VariableType.Integer,
            NodeValueKind.Number => VariableType.Number,
            NodeValueKind.Boolean => VariableType.Boolean,
            NodeValueKind.Object => VariableType.Object,
            NodeValueKind.Array => VariableType.Array,
            _ => null,
        };
        if (actual is null)
        {
            throw new WorkflowException(
                WorkflowFault.Invalid,
                $"{Wording.Quote(name)} needs a value, and null is none. To remove it, delete it."
            );
        }

        if (type is { } expected && actual != expected)
        {
            string typeName = expected.ToString().ToLowerInvariant();
            throw new WorkflowException(
                WorkflowFault.Invalid,
                $"{Wording.Quote(name)} has the type {typeName}, which this value ({Wording.KindOf(value)}) does not fit."
            );
        }

        return new Variable(name, actual.Value, value, isSensitive);
    }

    internal NodeValue ToNodeValue() =>
        NodeValue.CreateObject(("name", Name), ("type", TypeName), ("sensitive", IsSensitive), ("value", IsSensitive ? "***" : Value));

    internal void AddSecretsTo(SecretSet secrets) => secrets.Add(Value, IsSensitive ? Schema.Secret : null);
}
