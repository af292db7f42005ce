using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>Reads the supported part of JSON Schema 2020-12. A keyword that would go unenforced is reported, never ignored.</summary>
internal sealed class SchemaReader
{
    private const string DefinitionPrefix = "#/$defs/";

    private readonly Action<int, string> _report;

    /// <summary>The targets of <c>$ref</c>; null where references are not allowed.</summary>
    private readonly Dictionary<string, Schema>? _definitions;
    private readonly bool _definitionsHoldSecrets;

    private SchemaReader(Action<int, string> report, Dictionary<string, Schema>? definitions = null, bool definitionsHoldSecrets = false)
    {
        _report = report;
        _definitions = definitions;
        _definitionsHoldSecrets = definitionsHoldSecrets;
    }

    /// <summary>Reads a schema that a person wrote, giving <paramref name="report"/> the offset and message of each problem.</summary>
    public static Schema Read(NodeValue json, Action<int, string> report) => new SchemaReader(report).Read(json, new Schema());

    /// <summary>Reads a schema that the generator wrote. Keywords that a later generator may add are passed over.</summary>
    public static Schema ReadGenerated(NodeValue json)
    {
        // Every definition exists before any is read, since they may refer to themselves and to each other.
        NodeValue defs = json.Find("$defs");
        Dictionary<string, Schema> definitions = defs.Members.ToDictionary(member => DefinitionPrefix + member.Name, _ => new Schema());
        var reader = new SchemaReader(static (_, _) => { }, definitions, MentionsSecret(defs));
        foreach (Member definition in defs.Members)
        {
            reader.Read(definition.Value, definitions[DefinitionPrefix + definition.Name]);
        }

        return reader.Read(json, new Schema());
    }

    /// <summary>Fills <paramref name="schema"/> from its JSON, and returns it.</summary>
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
            else if (member.Name == "discriminator" && _definitions is not null)
            {
                schema.Discriminator = member.Value.Find("propertyName").Text;
            }
            else if (!SchemaKeywords.Spellings.TryGetValue(member.Name, out string? keyword))
            {
                _report(member.Offset, DescribeUnknownKeyword(member.Name));
            }
            else if (!seen.Add(keyword))
            {
                _report(member.Offset, JsonSyntaxErrors.RepeatedKey(keyword));
            }
            else
            {
                schema.HasConstraints |= keyword != "type" && !SchemaKeywords.Annotations.Contains(keyword);
                ReadKeyword(schema, member with { Name = keyword }, json);
            }
        }

        schema.HoldsSecrets = HasSecretWithin(schema);
        return schema;
    }

    private static string DescribeUnknownKeyword(string name)
    {
        if (name == "optional")
        {
            return "'optional' is for a whole input. A member is optional unless 'required' lists it.";
        }

        string suggestion = NearestName.Suggest(name, [.. SchemaKeywords.Assertions, .. SchemaKeywords.Annotations, "optional"]);
        return $"Unknown schema keyword {Wording.Quote(name)}.{suggestion}";
    }

    private bool HasSecretWithin(Schema schema) =>
        (schema.Definition is not null && _definitionsHoldSecrets)
        || schema.Items is { HoldsSecrets: true }
        || Array.Exists(schema.Variants, variant => variant.HoldsSecrets)
        || schema.AdditionalProperties is { HoldsSecrets: true }
        || (schema.Properties?.Values.Any(property => property.HoldsSecrets) ?? false);

    private static bool MentionsSecret(NodeValue json) =>
        json.Members.Any(member => member.Name == "x-secret" || MentionsSecret(member.Value)) || json.Items.Any(MentionsSecret);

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
            case "required" when Expect(IsArrayOfStrings(value), keyword, "an array of member names"):
                schema.Required = [.. value.Items.Select(name => name.GetString()).Distinct()];
                break;
            case "$ref" when _definitions is not null:
                schema.Definition = _definitions[value.GetString()];
                break;
            case "oneOf" or "anyOf" when _definitions is not null:
                NodeValue[] classes = Array.FindAll(value.Items, option => option.Find("type").Text != "null");
                schema.Variants = Array.ConvertAll(classes, variant => Read(variant, new Schema()));
                break;
            case "propertyNames" when _definitions is not null:
                schema.PropertyNames = Read(value, new Schema());
                break;
            case string name when SchemaKeywords.Unsupported.Contains(name):
                _report(keyword.Offset, $"The schema keyword '{name}' is not supported. Remove it, and check that rule in a node.");
                break;
        }
    }

    private static bool IsArrayOfStrings(NodeValue value) =>
        value.Kind == NodeValueKind.Array && value.Items.All(item => item.Text is not null);

    private static bool IsDivisor(NodeValue value) => value.IsNumber && Numbers.ToExact(value) is { Sign: > 0, Digits.Length: <= 100 };

    private JsonTypes ReadTypes(NodeValue value)
    {
        JsonTypes types = JsonTypes.None;
        NodeValue[] names = value.Items.Length > 0 ? value.Items : [value];
        foreach (NodeValue name in names)
        {
            JsonTypes type = JsonTypeNames.Parse(name.Text);
            if (type == JsonTypes.None)
            {
                string suggestion = NearestName.SuggestOrList(name.Text ?? "", JsonTypeNames.All, "The types are");
                _report(name.Offset, $"Unknown type {Wording.Show(name)}.{suggestion}");
                return JsonTypes.Any;
            }

            types |= type;
        }

        return types;
    }

    private NodeValue ReadNumber(Member keyword) => Expect(keyword.Value.IsNumber, keyword, "a number") ? keyword.Value : default;

    private long? ReadCount(Member keyword)
    {
        bool isCount = Numbers.IsInteger(keyword.Value) && Numbers.Compare(keyword.Value, 0) >= 0;
        if (!Expect(isCount, keyword, "an integer, 0 or more"))
        {
            return null;
        }

        return Numbers.TryGetInt64(keyword.Value, out long count) ? count : long.MaxValue;
    }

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

    /// <summary>Returns <paramref name="holds"/>, after reporting what the keyword's value must be if it is false.</summary>
    private bool Expect(bool holds, Member keyword, string expected)
    {
        if (!holds)
        {
            _report(keyword.Value.Offset, $"The keyword '{keyword.Name}' must be {expected}, not {Wording.Show(keyword.Value)}.");
        }

        return holds;
    }
}
