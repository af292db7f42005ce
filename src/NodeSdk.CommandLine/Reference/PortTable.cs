using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Reference;

/// <summary>Turns the schema of a node's parameters or outputs into the rows of a table.</summary>
internal static class PortTable
{
    private static readonly string[] Constraints =
    [
        "minimum",
        "exclusiveMinimum",
        "maximum",
        "exclusiveMaximum",
        "multipleOf",
        "minLength",
        "maxLength",
        "pattern",
        "minItems",
        "maxItems",
        "uniqueItems",
        "default",
    ];

    /// <summary>The bounds of <c>int</c> and <c>long</c>, which are not worth showing as constraints.</summary>
    private static readonly NodeValue[] TypeBounds = [int.MinValue, int.MaxValue, long.MinValue, long.MaxValue];

    private static readonly string[] Flags = ["connectable", "configurable", "branch", "secret", "literal", "skip-when-missing"];

    public static List<PortRow> ForParameters(PortList ports) => Build(ports, areParameters: true);

    public static List<PortRow> ForOutputs(PortList ports) => Build(ports, areParameters: false);

    private static List<PortRow> Build(PortList ports, bool areParameters)
    {
        List<PortRow> rows = [];
        AddMembers(rows, ports.Json, "", areParameters);
        if (ports.AcceptsExtraParameters || ports.BranchesFrom is not null)
        {
            rows.Add(
                areParameters
                    ? new PortRow("(any other name)", "any", "connectable, configurable", "")
                    : new PortRow($"(each name in {ports.BranchesFrom})", TypeOf(ports.Json["additionalProperties"]), "branch", "")
            );
        }

        foreach (Member definition in ports.Json.Find("$defs").Members)
        {
            AddMembers(rows, definition.Value, $"({definition.Name}).", areParameters);
        }

        return rows;
    }

    /// <summary>Adds the rows of an object's properties. Those that only one class of a polymorphic type has follow its name.</summary>
    private static void AddMembers(List<PortRow> rows, NodeValue owner, string prefix, bool areParameters)
    {
        NodeValue shared = owner.Find("properties");
        foreach (Member property in shared.Members)
        {
            AddMember(rows, owner, property, prefix, areParameters);
        }

        foreach (NodeValue variant in VariantsOf(owner))
        {
            foreach (Member property in variant.Find("properties").Members.Where(one => !shared.TryGet(one.Name, out _)))
            {
                AddMember(rows, variant, property, $"{prefix}({variant.Find("title").Text}).", areParameters);
            }
        }
    }

    /// <summary>Adds a row for a property that may have a value, followed by the rows of the properties nested in it.</summary>
    private static void AddMember(List<PortRow> rows, NodeValue owner, Member property, string prefix, bool areParameters)
    {
        (string name, NodeValue schema, _) = property;
        if (schema == false)
        {
            return;
        }

        string path = prefix + name;
        bool isRequired = owner.Find("required").Items.Contains(name);
        rows.Add(new PortRow(path, TypeOf(schema), NotesOf(schema, isRequired, areParameters), schema.Find("description").Text ?? ""));
        AddMembers(rows, schema, $"{path}.", areParameters);
        AddMembers(rows, schema.Find("items"), $"{path}[].", areParameters);
        AddMembers(rows, schema.Find("additionalProperties"), $"{path}.*.", areParameters);
        if (schema.TryGet("properties", out _) && schema.Find("additionalProperties") is { Kind: NodeValueKind.Object } others)
        {
            rows.Add(new PortRow($"{path}.(any other name)", TypeOf(others), "", ""));
        }
    }

    /// <summary>Lists the classes of a polymorphic type. The schema has a base class twice if its discriminator is optional.</summary>
    private static IEnumerable<NodeValue> VariantsOf(NodeValue schema) =>
        schema
            .Find("oneOf")
            .Items.Concat(schema.Find("anyOf").Items)
            .Where(option => option.Find("type").Text != "null")
            .DistinctBy(variant => variant.Find("title").Text);

    private static string TypeOf(NodeValue schema)
    {
        NodeValue type = schema.Find("type");
        IEnumerable<string> types = (type.Text is null ? type.Items : [type]).Select(one => one.GetString()).Where(one => one != "null");
        string name = schema switch
        {
            _ when schema.TryGet("x-subgraph", out _) => "graph",
            _ when schema.TryGet("enum", out NodeValue values) => string.Join(" or ", values.Items.Where(value => !value.IsNull)),
            _ when schema.TryGet("x-flags", out NodeValue flags) => $"flags of {string.Join(", ", flags.Items)}",
            _ when schema.Find("$ref").Text is { } reference => reference.Split('/')[^1],
            _ when VariantsOf(schema).Any() => string.Join(" or ", VariantsOf(schema).Select(variant => variant.Find("title").Text)),
            _ when types.Any() => string.Join(" or ", types.Select(one => Describe(one, schema))),
            _ when schema.TryGet("const", out NodeValue only) => only.ToJsonString(),
            _ => "any",
        };
        return type.Items.Contains("null") ? $"{name} or null" : name;
    }

    /// <summary>Names one of a schema's JSON types, with what the schema says about values of that type.</summary>
    private static string Describe(string type, NodeValue schema)
    {
        NodeValue values = schema.Find("additionalProperties");
        bool isMap = values.Kind == NodeValueKind.Object && !schema.TryGet("properties", out _);
        return type switch
        {
            "array" => $"array of {TypeOf(schema.Find("items"))}",
            "object" when isMap && schema.TryGet("propertyNames", out NodeValue keys) => $"map from {KeyOf(keys)} to {TypeOf(values)}",
            "object" when isMap => $"map of {TypeOf(values)}",
            "string" => schema.Find("format").Text ?? type,
            _ => type,
        };
    }

    /// <summary>Names the type of a dictionary's keys. Only numbers have a pattern.</summary>
    private static string KeyOf(NodeValue names) => names.TryGet("pattern", out _) ? "number" : TypeOf(names.With("type", "string"));

    private static string NotesOf(NodeValue schema, bool isRequired, bool isParameter)
    {
        List<string> notes = [];
        if (isParameter && isRequired)
        {
            notes.Add("required");
        }
        else if (!isParameter && !isRequired && !schema.Find("x-branch").IsTrue)
        {
            notes.Add("optional");
        }

        notes.AddRange(Flags.Where(flag => schema.Find("x-" + flag).IsTrue));

        // The constraints of a flags enum only spell out what its type says.
        bool isFlags = schema.TryGet("x-flags", out _);
        foreach (Member keyword in schema.Members.Where(one => !isFlags || one.Name == "default"))
        {
            if (Constraints.Contains(keyword.Name) && !TypeBounds.Contains(keyword.Value))
            {
                notes.Add($"{keyword.Name} {keyword.Value}");
            }
        }

        return string.Join(", ", notes);
    }
}
