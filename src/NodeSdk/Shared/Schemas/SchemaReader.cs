using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>Reads the supported part of JSON Schema 2020-12. A keyword that would go unenforced is reported, never ignored.</summary>
internal sealed class SchemaReader
{
    private static readonly string[] Assertions =
    [
        "type",
        "enum",
        "const",
        "minimum",
        "maximum",
        "exclusiveMinimum",
        "exclusiveMaximum",
        "multipleOf",
        "minLength",
        "maxLength",
        "pattern",
        "format",
        "items",
        "minItems",
        "maxItems",
        "uniqueItems",
        "properties",
        "required",
        "additionalProperties",
    ];

    private static readonly string[] Annotations =
    [
        "title",
        "description",
        "default",
        "examples",
        "deprecated",
        "readOnly",
        "writeOnly",
        "$comment",
        "$schema",
        "$id",
        "contentEncoding",
        "contentMediaType",
        "contentSchema",
    ];

    private static readonly string[] Unsupported =
    [
        "$ref",
        "$defs",
        "$anchor",
        "$dynamicRef",
        "$dynamicAnchor",
        "$vocabulary",
        "definitions",
        "allOf",
        "anyOf",
        "oneOf",
        "not",
        "if",
        "then",
        "else",
        "prefixItems",
        "additionalItems",
        "contains",
        "minContains",
        "maxContains",
        "unevaluatedItems",
        "patternProperties",
        "propertyNames",
        "minProperties",
        "maxProperties",
        "dependencies",
        "dependentRequired",
        "dependentSchemas",
        "unevaluatedProperties",
    ];

    private static readonly Dictionary<string, string> Keywords = Assertions
        .Concat(Annotations)
        .Concat(Unsupported)
        .ToDictionary(keyword => keyword, StringComparer.OrdinalIgnoreCase);

    private readonly Action<int, string> _report;

    /// <summary>The targets of <c>$ref</c>; null where references are not allowed.</summary>
    private readonly Dictionary<string, Schema>? _definitions;

    private bool _definitionsHoldSecrets;

    private SchemaReader(Action<int, string> report, Dictionary<string, Schema>? definitions) =>
        (_report, _definitions) = (report, definitions);

    /// <summary>Reads a schema that a person wrote, giving <paramref name="report"/> the offset and message of each problem.</summary>
    public static Schema Read(NodeValue json, Action<int, string> report) => new SchemaReader(report, null).Read(json, new Schema());

    /// <summary>Reads a schema that the generator wrote. Keywords that a later generator may add are passed over.</summary>
    public static Schema ReadGenerated(NodeValue json)
    {
        Member[] definitions = json.Find("$defs").Members;
        var reader = new SchemaReader(static (_, _) => { }, definitions.ToDictionary(d => "#/$defs/" + d.Name, _ => new Schema()))
        {
            _definitionsHoldSecrets = MentionsSecret(json.Find("$defs")),
        };
        foreach (Member definition in definitions)
        {
            reader.Read(definition.Value, reader._definitions!["#/$defs/" + definition.Name]);
        }

        return reader.Read(json, new Schema());
    }

    private Schema Read(NodeValue json, Schema schema)
    {
        if (json.Kind == NodeValueKind.Boolean)
        {
            schema.Types = json.IsTrue ? JsonTypes.Any : JsonTypes.None;
        }
        else if (json.Kind != NodeValueKind.Object)
        {
            _report(json.Offset, $"A schema is an object such as {{ \"type\": \"string\" }}, not {Wording.Show(json)}.");
        }

        HashSet<string> seen = [];
        foreach (Member member in json.Members)
        {
            if (member.Name.StartsWith("x-", StringComparison.OrdinalIgnoreCase))
            {
                schema.IsSecret |= member.Name.Equals("x-secret", StringComparison.OrdinalIgnoreCase) && member.Value.IsTrue;
            }
            else if (!Keywords.TryGetValue(member.Name, out string? keyword))
            {
                _report(
                    member.Offset,
                    member.Name == "optional"
                        ? "'optional' is for a whole input. A member is optional unless 'required' lists it."
                        : $"Unknown schema keyword {Wording.Quote(member.Name)}.{NearestName.Suggest(member.Name, [.. Assertions, .. Annotations, "optional"])}"
                );
            }
            else if (!seen.Add(keyword))
            {
                _report(member.Offset, JsonSyntaxErrors.RepeatedKey(keyword));
            }
            else
            {
                schema.HasConstraints |= keyword != "type" && !Annotations.Contains(keyword);
                ReadKeyword(schema, member with { Name = keyword }, json);
            }
        }

        schema.HoldsSecrets =
            (schema.Definition is not null && _definitionsHoldSecrets)
            || schema.Items is { HoldsSecrets: true }
            || schema.AdditionalProperties is { HoldsSecrets: true }
            || (schema.Properties?.Values.Any(property => property.HoldsSecrets) ?? false);
        return schema;
    }

    private static bool MentionsSecret(NodeValue json) =>
        json.Members.Any(member => member.Name == "x-secret" || MentionsSecret(member.Value));

    private void ReadKeyword(Schema schema, Member keyword, NodeValue owner)
    {
        NodeValue value = keyword.Value;
        switch (keyword.Name)
        {
            case "type":
                schema.Types = ReadTypes(value);
                break;
            case "enum" when Expect(value.Kind == NodeValueKind.Array, keyword, "an array"):
                schema.Enum = value.Items;
                break;
            case "const":
                schema.Const = value;
                break;
            case "default":
                schema.Default = value;
                break;
            case "minimum":
                schema.Minimum = ReadNumber(keyword);
                break;
            case "maximum":
                schema.Maximum = ReadNumber(keyword);
                break;
            case "exclusiveMinimum":
                schema.ExclusiveMinimum = ReadNumber(keyword);
                break;
            case "exclusiveMaximum":
                schema.ExclusiveMaximum = ReadNumber(keyword);
                break;
            case "multipleOf" when Expect(IsDivisor(value), keyword, "a number above 0, of at most 100 digits"):
                schema.MultipleOf = value;
                break;
            case "minLength":
                schema.MinLength = ReadCount(keyword) ?? 0;
                break;
            case "maxLength":
                schema.MaxLength = ReadCount(keyword) ?? long.MaxValue;
                break;
            case "minItems":
                schema.MinItems = ReadCount(keyword) ?? 0;
                break;
            case "maxItems":
                schema.MaxItems = ReadCount(keyword) ?? long.MaxValue;
                break;
            case "pattern" when Expect(value.Text is not null, keyword, "a string"):
                schema.Pattern = ReadPattern(value);
                break;
            case "format" when Expect(value.Text is not null, keyword, "a string"):
                schema.Format = ValueFormats.Parse(value.Text!, owner.Find("x-offset").Text);
                break;
            case "items":
                schema.Items = Read(value, new Schema());
                break;
            case "uniqueItems" when Expect(value.Kind == NodeValueKind.Boolean, keyword, "true or false"):
                schema.UniqueItems = value.IsTrue;
                break;
            case "additionalProperties":
                schema.AdditionalProperties = Read(value, new Schema());
                break;
            case "properties" when Expect(value.Kind == NodeValueKind.Object, keyword, "an object"):
                schema.Properties = value.Members.ToDictionary(property => property.Name, property => Read(property.Value, new Schema()));
                break;
            case "required"
                when Expect(
                    value.Kind == NodeValueKind.Array && value.Items.All(name => name.Text is not null),
                    keyword,
                    "an array of member names"
                ):
                schema.Required = [.. value.Items.Select(name => name.GetString()).Distinct()];
                break;
            case "$ref" when _definitions is not null:
                schema.Definition = _definitions[value.GetString()];
                break;
            case string name when Unsupported.Contains(name):
                _report(keyword.Offset, $"The schema keyword '{name}' is not supported. Remove it, and check that rule in a node.");
                break;
        }
    }

    private static bool IsDivisor(NodeValue value) => value.IsNumber && Numbers.ToExact(value) is { Sign: > 0, Digits.Length: <= 100 };

    private JsonTypes ReadTypes(NodeValue value)
    {
        JsonTypes types = JsonTypes.None;
        foreach (NodeValue name in value.Items.Length > 0 ? value.Items : [value])
        {
            JsonTypes type = JsonTypeNames.Parse(name.Text);
            if (type == JsonTypes.None)
            {
                _report(
                    name.Offset,
                    $"Unknown type {Wording.Show(name)}.{NearestName.SuggestOrList(name.Text ?? "", JsonTypeNames.All, "The types are")}"
                );
                return JsonTypes.Any;
            }

            types |= type;
        }

        return types;
    }

    private NodeValue ReadNumber(Member keyword) => Expect(keyword.Value.IsNumber, keyword, "a number") ? keyword.Value : default;

    private long? ReadCount(Member keyword) =>
        !Expect(Numbers.IsInteger(keyword.Value) && Numbers.Compare(keyword.Value, 0) >= 0, keyword, "an integer, 0 or more") ? null
        : Numbers.TryGetInt64(keyword.Value, out long count) ? count
        : long.MaxValue;

    private EcmaPattern? ReadPattern(NodeValue value)
    {
        var pattern = new EcmaPattern(value.GetString());

        // Generated patterns were checked at build time, and many are never used.
        if (_definitions is null && pattern.FindFault() is { } fault)
        {
            _report(value.Offset, $"The pattern {Wording.Show(value)} is not a valid ECMA-262 regular expression: {fault}");
            return null;
        }

        return pattern;
    }

    private bool Expect(bool holds, Member keyword, string expected)
    {
        if (!holds)
        {
            _report(keyword.Value.Offset, $"The keyword '{keyword.Name}' must be {expected}, not {Wording.Show(keyword.Value)}.");
        }

        return holds;
    }
}
