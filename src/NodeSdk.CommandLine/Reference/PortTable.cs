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

    /// <summary>Adds a row for each property of an object's schema, followed by the rows of the properties nested in it.</summary>
    private static void AddMembers(List<PortRow> rows, NodeValue owner, string prefix, bool areParameters)
    {
        foreach ((string name, NodeValue schema, _) in owner.Find("properties").Members)
        {
            string path = prefix + name;
            bool isRequired = owner.Find("required").Items.Contains(name);
            rows.Add(new PortRow(path, TypeOf(schema), NotesOf(schema, isRequired, areParameters), schema.Find("description").Text ?? ""));
            AddMembers(rows, schema, $"{path}.", areParameters);
            AddMembers(rows, schema.Find("items"), $"{path}[].", areParameters);
            AddMembers(rows, schema.Find("additionalProperties"), $"{path}.*.", areParameters);
        }
    }

    private static string TypeOf(NodeValue schema)
    {
        NodeValue type = schema.Find("type");
        NodeValue mainType = type.Items is [var first, ..] ? first : type;
        string name = mainType.Text switch
        {
            _ when schema.TryGet("x-subgraph", out _) => "graph",
            _ when schema.TryGet("enum", out NodeValue values) => string.Join(" or ", values.Items.Where(value => !value.IsNull)),
            _ when schema.Find("$ref").Text is { } reference => reference.Split('/')[^1],
            "array" => $"array of {TypeOf(schema["items"])}",
            "object" when schema.Find("additionalProperties") is { Kind: NodeValueKind.Object } values => $"map of {TypeOf(values)}",
            "string" when schema.Find("format").Text is { } format => format,
            string simple => simple,
            null => "any",
        };
        return type.Items.Contains("null") ? $"{name} or null" : name;
    }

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
        foreach (Member keyword in schema.Members)
        {
            if (Constraints.Contains(keyword.Name) && !TypeBounds.Contains(keyword.Value))
            {
                notes.Add($"{keyword.Name} {keyword.Value}");
            }
        }

        return string.Join(", ", notes);
    }
}
