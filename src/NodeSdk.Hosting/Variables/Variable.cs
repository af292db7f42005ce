using System.Diagnostics.CodeAnalysis;
using NodeSdk.Observing;
using NodeSdk.Schemas;

namespace NodeSdk.Hosting;

/// <summary>What a variable may hold.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are JSON Schema's names.")]
public enum VariableType
{
    /// <summary>Text.</summary>
    String,

    /// <summary>Any number.</summary>
    Number,

    /// <summary>A whole number.</summary>
    Integer,

    /// <summary>True or false.</summary>
    Boolean,

    /// <summary>A JSON object.</summary>
    Object,

    /// <summary>A JSON array.</summary>
    Array,
}

/// <summary>A named value of one workflow, which its templates see under <c>vars</c>.</summary>
public sealed class Variable
{
    internal Variable(string name, VariableType type, NodeValue value, bool isSensitive) =>
        (Name, Type, Value, IsSensitive) = (name, type, value, isSensitive);

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>What it may hold.</summary>
    public VariableType Type { get; }

    /// <summary>Its value, in the clear.</summary>
    public NodeValue Value { get; }

    /// <summary>Whether it is encrypted at rest, and masked wherever it would be shown.</summary>
    public bool IsSensitive { get; }

    internal string TypeName => Type.ToString().ToLowerInvariant();

    /// <summary>The variable as JSON, masked if it is sensitive.</summary>
    public override string ToString() => ToNodeValue().ToJsonString();

    /// <summary>With no type, it takes that of the value.</summary>
    /// <exception cref="WorkflowException">The value does not fit.</exception>
    internal static Variable Create(string name, NodeValue value, VariableType? type, bool isSensitive)
    {
        VariableType? actual = value.Kind switch
        {
            NodeValueKind.String => VariableType.String,
            NodeValueKind.Number => type == VariableType.Integer && Numbers.TryGetInt64(value, out _)
                ? VariableType.Integer
                : VariableType.Number,
            NodeValueKind.Boolean => VariableType.Boolean,
            NodeValueKind.Object => VariableType.Object,
            NodeValueKind.Array => VariableType.Array,
            _ => null,
        };
        return actual is null
                ? throw new WorkflowException(
                    WorkflowFault.Invalid,
                    $"{Wording.Quote(name)} needs a value, and null is none. To remove it, delete it."
                )
            : actual != (type ?? actual)
                ? throw new WorkflowException(
                    WorkflowFault.Invalid,
                    $"{Wording.Quote(name)} has the type {type.ToString()!.ToLowerInvariant()}, which this value ({Wording.KindOf(value)}) does not fit."
                )
            : new Variable(name, actual.Value, value, isSensitive);
    }

    internal NodeValue ToNodeValue() =>
        NodeValue.CreateObject(("name", Name), ("type", TypeName), ("sensitive", IsSensitive), ("value", IsSensitive ? "***" : Value));

    internal void AddSecretsTo(SecretSet secrets) => secrets.Add(Value, IsSensitive ? Schema.Secret : null);
}

/// <summary>The variables of one workflow at one moment.</summary>
internal sealed class VariableSet
{
    public static readonly VariableSet Empty = new([]);

    public VariableSet(IEnumerable<Variable> variables)
    {
        All = [.. variables.OrderBy(variable => variable.Name, StringComparer.Ordinal)];
        Values = All.Length == 0 ? default : NodeValue.CreateObject(All.Select(variable => (variable.Name, variable.Value)));
        var secrets = new SecretSet();
        Array.ForEach(All, variable => variable.AddSecretsTo(secrets));
        Secrets = secrets.ToArray();
    }

    public Variable[] All { get; }

    public NodeValue Values { get; }

    public string[] Secrets { get; }

    public Variable? Find(string name) => Array.Find(All, variable => variable.Name == name);
}
