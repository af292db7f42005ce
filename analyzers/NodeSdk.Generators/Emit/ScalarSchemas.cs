using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes those parts of a JSON Schema that say what one value is, and that refer to no other schema.</summary>
internal static class ScalarSchemas
{
    private const string Integer = "-?(0|[1-9][0-9]*)";
    private const string Number = Integer + @"(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    private const string NamedNumber = "NaN|-?Infinity";

    private static readonly Regex PatternSyntax = new(@"[\\^$.*+?()[\]{}|/]");

    public static void AddType(ObjectBuilder schema, TypeModel type, bool allowsNull, bool isInput)
    {
        string[] names = TypeNamesOf(type, isInput);
        if (names.Length == 0)
        {
            return;
        }

        if (allowsNull)
        {
            names = [.. names, "null"];
        }

        schema.Add("type", names is [string only] ? only : ObjectBuilder.Strings(names));
    }

    public static void AddAllowedValues(ObjectBuilder schema, TypeModel type, bool allowsNull)
    {
        if (type.Constraints.Allowed.Count > 0)
        {
            schema.Add("enum", NodeValue.CreateArray(type.Constraints.Allowed.Select(NodeValue.ParseTrusted)));
        }
        else if (type.IsFlags)
        {
            AddFlags(schema, type);
        }
        else if (type.Kind == PortKind.Enum)
        {
            IEnumerable<NodeValue> names = type.EnumMembers.Select(member => (NodeValue)member.JsonName);
            schema.Add("enum", NodeValue.CreateArray(allowsNull ? names.Append(NodeValue.Null) : names));
        }

        EnumMember[] labelled = [.. type.EnumMembers.Where(member => member.Label is not null)];
        if (labelled.Length > 0)
        {
            schema.Add("x-option-labels", NodeValue.CreateObject(labelled.Select(member => (member.JsonName, (NodeValue)member.Label))));
        }
    }

    public static void AddKeywords(ObjectBuilder schema, TypeModel type, bool isInput)
    {
        ScalarType scalar = type.Scalar!;
        Constraints constraints = type.Constraints;

        // Many validators cannot even read a bound beyond 64 bits, so the range of a wider type is stated by its format.
        bool hasBounds = scalar.Format is null;
        schema.AddUnlessNull("format", scalar.Format ?? constraints.Format);
        schema.AddUnlessNull("x-offset", scalar.Offset);
        schema.AddUnlessNull("contentEncoding", scalar.Pattern == ScalarType.Base64Pattern ? "base64" : null);
        schema.AddUnlessNull("minimum", ParseBound(constraints.Minimum ?? (hasBounds ? scalar.MinValue : null)));
        schema.AddUnlessNull("exclusiveMinimum", ParseBound(constraints.ExclusiveMinimum));
        schema.AddUnlessNull("maximum", ParseBound(constraints.Maximum ?? (hasBounds ? scalar.MaxValue : null)));
        schema.AddUnlessNull("exclusiveMaximum", ParseBound(constraints.ExclusiveMaximum));
        schema.AddUnlessNull("multipleOf", ParseBound(constraints.MultipleOf));
        schema.AddUnlessNull("minLength", constraints.MinLength ?? NodeValue.Null);
        schema.AddUnlessNull("maxLength", constraints.MaxLength ?? NodeValue.Null);
        schema.AddUnlessNull("pattern", scalar.Pattern ?? constraints.Pattern ?? QuotedNumberPattern(type, isInput));
    }

    /// <summary>Returns the schema that was given for a converter. Without one, it may read and write anything.</summary>
    public static ObjectBuilder OfConverter(ConverterForm converter, bool allowsNull)
    {
        var schema = new ObjectBuilder();
        foreach (
            Member keyword in NodeValue.ParseTrusted(converter.Schema ?? "{}").Members.Where(one => one.Name is not ("$schema" or "$id"))
        )
        {
            NodeValue value = keyword.Value;
            if (allowsNull && keyword.Name is "type" or "enum")
            {
                NodeValue[] listed = value.Kind == NodeValueKind.Array ? value.Items : [value];
                value = NodeValue.CreateArray(listed.Union([keyword.Name == "type" ? "null" : NodeValue.Null]));
            }

            schema.Add(keyword.Name, value);
        }

        return schema;
    }

    /// <summary>Returns the schema of the names that stand for a dictionary's keys, or JSON null if any name may.</summary>
    public static NodeValue OfKey(TypeModel key)
    {
        var schema = new ObjectBuilder();
        switch (key)
        {
            case { Kind: PortKind.Enum, IsFlags: false }:
                schema.Add("enum", ObjectBuilder.Strings(key.EnumMembers.Select(member => member.JsonName)));
                break;
            case { Scalar.Json: JsonTypes.Boolean }:
                schema.Add("enum", NodeValue.CreateArray("True", "False", "true", "false"));
                break;
            case { Scalar: { IsNumber: true } number }:
                schema.Add("pattern", $"^{(number.Json == JsonTypes.Integer ? Integer : Number)}$");
                break;
            case { Scalar: { Format: { } format } text }:
                schema.Add("format", format);
                schema.AddUnlessNull("x-offset", text.Offset);
                break;
        }

        return schema.Count == 0 ? default : schema.Build();
    }

    private static string[] TypeNamesOf(TypeModel type, bool isInput) =>
        type switch
        {
            _ when type.Scalar == ScalarType.Subgraph => ["object", "string"],
            { Scalar.Json: JsonTypes.Any } => [],
            { Scalar.IsNumber: true } when !isInput && type.NumberHandling.HasFlag(JsonNumberHandling.WriteAsString) => ["string"],
            { Scalar.Json: JsonTypes.Integer } => QuotedNumberPattern(type, isInput) is null ? ["integer"] : ["integer", "string"],
            { Scalar.Json: JsonTypes.Number } => QuotedNumberPattern(type, isInput) is null ? ["number"] : ["number", "string"],
            { Scalar.Json: JsonTypes.Boolean } => ["boolean"],
            { Scalar.Json: JsonTypes.Array } or { Kind: PortKind.List or PortKind.Set } => ["array"],
            { Scalar.Json: JsonTypes.String | JsonTypes.Number | JsonTypes.Boolean } => ["string", "number", "boolean"],
            { IsFlags: true } when isInput || type.EnumMembers.All(member => member.Bits != 0) => ["string", "integer"],
            { Scalar.Json: JsonTypes.String } or { Kind: PortKind.Enum or PortKind.Custom } => ["string"],
            _ => ["object"],
        };

    /// <summary>Returns the pattern of the strings that may stand for a number, or null if none may.</summary>
    private static string? QuotedNumberPattern(TypeModel type, bool isInput)
    {
        bool isQuoted = isInput ? type.ReadsQuotedNumbers : type.NumberHandling.HasFlag(JsonNumberHandling.WriteAsString);
        string?[] forms = [isQuoted ? Number : null, type.AllowsNamedNumbers ? NamedNumber : null];
        string pattern = string.Join("|", forms.OfType<string>());
        return pattern.Length == 0 ? null : $"^({pattern})$";
    }

    /// <summary>Adds the keywords for names with commas between them. The only number that a flags enum may be is 0.</summary>
    private static void AddFlags(ObjectBuilder schema, TypeModel type)
    {
        string name = $"({string.Join("|", type.EnumMembers.Select(member => PatternSyntax.Replace(member.JsonName, @"\$0")))})";
        schema.Add("pattern", $@"^\s*{name}(\s*,\s*{name})*\s*$");
        schema.Add("minimum", 0);
        schema.Add("maximum", 0);
        schema.Add("x-flags", ObjectBuilder.Strings(type.EnumMembers.Where(member => !member.IsSynonym).Select(member => member.JsonName)));
    }

    private static NodeValue ParseBound(string? text) => text is null ? default : Numbers.Parse(text);
}
