using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Graphs;

/// <summary>
/// Writes the condition that one input of a graph is valid. A simple schema is tested on the typed value. Any other is left to the
/// schema validator at run time, which needs the value as JSON.
/// </summary>
internal sealed class InputCheckEmitter(InputCode input)
{
    private static readonly string[] Annotations = ["title", "description", "default", "examples", "deprecated", "$comment", "$schema"];

    private readonly ScalarType? _scalar = input.Port is { IsCustomized: true } ? null : ScalarType.FindByName(input.Type);

    private NodeValue Schema => input.Input.Json;

    private bool IsList => input.Type.StartsWith("global::System.Collections.Generic.IReadOnlyList<", StringComparison.Ordinal);

    public string Condition(int index) => Conditions.Any(Conditions.Not(input.HasValue), TypedCondition() ?? $"IsValidInput({index})");

    private static bool IsConstraint(string keyword) =>
        keyword != "type" && !Annotations.Contains(keyword) && !keyword.StartsWith("x-", StringComparison.Ordinal);

    /// <summary>Returns the whole schema as a condition on the typed value, or null if some keyword cannot be tested there.</summary>
    private string? TypedCondition()
    {
        List<string?> conditions = [OfType()];
        foreach (Values.Member keyword in Schema.Members.Where(keyword => IsConstraint(keyword.Name)))
        {
            conditions.Add(OfKeyword(keyword.Name, keyword.Value));
        }

        return conditions.Contains(null) ? null : Conditions.All(conditions!);
    }

    private string? OfType()
    {
        if (Schema.Kind == NodeValueKind.Boolean)
        {
            return Schema.IsTrue ? Conditions.True : null;
        }

        JsonTypes allowed = input.Input.Schema.Types;
        return _scalar switch
        {
            { Name: "float" or "double" } => allowed.HasFlag(JsonTypes.Number) ? $"{input.Type}.IsFinite({input.Value})" : null,
            _ when allowed == JsonTypes.Any => Conditions.True,
            { Name: "string" } when allowed.HasFlag(JsonTypes.String) => UnlessNullIsAllowed($"{input.Value} is not null"),
            { IsNumber: true } or { Name: "bool" } when allowed.HasFlag(_scalar.Json) => Conditions.True,
            { Json: JsonTypes.String, DefaultText: not null } when allowed.HasFlag(JsonTypes.String) => Conditions.True,
            null when IsAllowedContainer() => UnlessNullIsAllowed($"ValueChecker.IsNotNull({input.Value})"),
            _ => null,
        };

        bool IsAllowedContainer() => input.Port is { ContainerType: not JsonTypes.None } port && allowed.HasFlag(port.ContainerType);

        string UnlessNullIsAllowed(string condition) => allowed.HasFlag(JsonTypes.Null) ? Conditions.True : condition;
    }

    private string? OfKeyword(string keyword, NodeValue argument) =>
        keyword switch
        {
            "minimum" => CompareValue(">=", argument),
            "maximum" => CompareValue("<=", argument),
            "exclusiveMinimum" => CompareValue(">", argument),
            "exclusiveMaximum" => CompareValue("<", argument),
            "minLength" or "maxLength" => CompareLength(keyword, argument),
            "minItems" => CompareCount(">=", argument),
            "maxItems" => CompareCount("<=", argument),
            "format" when _scalar is { DefaultText: not null, Offset: null } && _scalar.Format == argument.Text => Conditions.True,
            _ => null,
        };

    private string? CompareValue(string comparison, NodeValue bound) =>
        _scalar is { IsNumber: true } && PortCode.LiteralOf(bound, input.Type) is { } literal
            ? $"{input.Value} {comparison} {literal}"
            : null;

    private string? CompareLength(string keyword, NodeValue bound) =>
        input.Type == "string" && PortCode.LiteralOf(bound, "int") is { } length
            ? $"{input.Value} is not null && ValueChecker.Has{Identifiers.Pascal(keyword)}({input.Value}, {length})"
            : null;

    private string? CompareCount(string comparison, NodeValue bound) =>
        IsList && PortCode.LiteralOf(bound, "int") is { } count ? $"{input.Value}?.Count {comparison} {count}" : null;
}
