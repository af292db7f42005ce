using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Graphs;

/// <summary>A member of a graph's <c>Inputs</c>. It has the type of the ports that it feeds where they agree, and otherwise one that follows from its schema.</summary>
internal sealed class InputCode
{
    private static readonly string[] Annotations =
    [
        "type",
        "title",
        "description",
        "default",
        "examples",
        "deprecated",
        "$comment",
        "$schema",
    ];

    private readonly GraphInput _input;
    private readonly PortCode? _port;

    public InputCode(GraphInput input, string member, PortCode[] fed)
    {
        (_input, Member) = (input, member);
        _port = fed is [{ CanBeNamed: true } first, ..] && fed.All(port => port.Type == first.Type && port.CanBeNamed) ? first : null;
        Type = _port?.Type
            ?? input.Schema.Types switch
            {
                JsonTypes.Integer => "long",
                JsonTypes.Number => "decimal",
                JsonTypes.String => "string",
                JsonTypes.Boolean => "bool",
                _ => "NodeValue",
            };
        Default = input.Schema.Default is { } value ? _port?.Literal(value) ?? PortCode.LiteralOf(value, Type) : null;
    }

    public string Member { get; }

    public string Type { get; }

    /// <summary>Its default, where C# can spell that.</summary>
    public string? Default { get; }

    public bool IsRequired => _input.IsRequired;

    public bool IsPublic => _port?.IsPublic ?? true;

    public string? Description => _input.Json.Find("description").Text;

    /// <summary>Whether its member is an <c>Optional</c>.</summary>
    public bool IsWrapped => !IsRequired && Default is null;

    /// <summary>Whether a node can be handed the member itself.</summary>
    public bool IsTyped => _port?.IsCopied != true && !(IsWrapped && _input.Schema.Default is not null);

    public string HasValue => IsWrapped ? $"Given.{Member}.HasValue" : Conditions.True;

    public string Value => IsWrapped ? $"Given.{Member}.Value" : $"Given.{Member}";

    public string Json => _port?.ToJson(Value) ?? $"(NodeValue){Value}";

    /// <summary>A condition that holds if it is valid. Where the schema asks for little, that is tested on the typed value.</summary>
    public string Check(int index) => Conditions.Any(Conditions.Not(HasValue), TypedCheck() ?? $"IsValidInput({index})");

    private string? TypedCheck()
    {
        ScalarType? scalar = ScalarType.Known.Values.FirstOrDefault(known => known.Name == Type);
        JsonTypes admitted = _input.Schema.Types;
        string? ofType = scalar switch
        {
            _ when _input.Json.Kind == NodeValueKind.Boolean => _input.Json.IsTrue ? Conditions.True : null,
            { Name: "float" or "double" } when (admitted & JsonTypes.Number) == JsonTypes.Number => $"{Type}.IsFinite({Value})",
            { Name: "float" or "double" } => null,
            _ when admitted == JsonTypes.Any => Conditions.True,
            { Name: "string" } when admitted.HasFlag(JsonTypes.String) => admitted.HasFlag(JsonTypes.Null)
                ? Conditions.True
                : $"{Value} is not null",
            { IsNumber: true } or { Name: "bool" } when admitted.HasFlag(scalar.Json) => Conditions.True,
            { Json: JsonTypes.String, Zero: not null } when admitted.HasFlag(JsonTypes.String) => Conditions.True,
            null when _port is { Kinds: not 0 } port && admitted.HasFlag(port.Kinds) => admitted.HasFlag(JsonTypes.Null)
                ? Conditions.True
                : $"ValueChecker.IsNotNull({Value})",
            _ => null,
        };
        string?[] checks =
        [
            ofType,
            .. _input
                .Json.Members.Where(keyword =>
                    !Annotations.Contains(keyword.Name) && !keyword.Name.StartsWith("x-", StringComparison.Ordinal)
                )
                .Select(keyword =>
                    keyword.Name switch
                    {
                        "minimum" => Compare(">=", keyword.Value),
                        "maximum" => Compare("<=", keyword.Value),
                        "exclusiveMinimum" => Compare(">", keyword.Value),
                        "exclusiveMaximum" => Compare("<", keyword.Value),
                        "minLength" or "maxLength" when Type == "string" && PortCode.LiteralOf(keyword.Value, "int") is { } length =>
                            $"{Value} is not null && ValueChecker.Has{Identifiers.Pascal(keyword.Name)}({Value}, {length})",
                        "minItems"
                        or "maxItems"
                            when Type.StartsWith("global::System.Collections.Generic.IReadOnlyList<", StringComparison.Ordinal)
                                && PortCode.LiteralOf(keyword.Value, "int") is { } count =>
                            $"{Value}?.Count {(keyword.Name == "minItems" ? ">=" : "<=")} {count}",
                        "format" when scalar is { Zero: not null, Offset: null } && scalar.Format == keyword.Value.Text => Conditions.True,
                        _ => null,
                    }
                ),
        ];
        return checks.Contains(null) ? null : Conditions.All(checks!);

        string? Compare(string comparison, NodeValue bound) =>
            scalar is { IsNumber: true } && PortCode.LiteralOf(bound, Type) is { } literal ? $"{Value} {comparison} {literal}" : null;
    }
}
