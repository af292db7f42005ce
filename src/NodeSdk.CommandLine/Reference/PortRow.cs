using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Reference;

/// <summary>A port, or a member within one, as a row of a table for people.</summary>
internal sealed record PortRow(string Name, string Type, string Notes, string Description)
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

    /// <summary>The bounds of <c>int</c> and <c>long</c> would only be noise.</summary>
    private static readonly NodeValue[] TypeBounds = [int.MinValue, int.MaxValue, long.MinValue, long.MaxValue];

    private static readonly string[] Flags = ["connectable", "configurable", "branch", "secret", "literal", "skip-when-missing"];

    public static List<PortRow> Of(PortList ports, bool areParameters)
    {
        List<PortRow> rows = [];
        AddMembers(ports.Json, "");
        if (ports.TakesExtras || ports.BranchesFrom is not null)
        {
            rows.Add(
                areParameters
                    ? new PortRow("(any other name)", "any", "connectable, configurable", "")
                    : new PortRow($"(each name in {ports.BranchesFrom})", TypeOf(ports.Json["additionalProperties"]), "branch", "")
            );
        }

        foreach (Member definition in ports.Json.Find("$defs").Members)
        {
            AddMembers(definition.Value, $"({definition.Name}).");
        }

        return rows;

        void AddMembers(NodeValue owner, string prefix)
        {
            foreach ((string name, NodeValue schema, _) in owner.Find("properties").Members)
            {
                bool isRequired = owner.Find("required").Items.Contains(name);
                rows.Add(
                    new PortRow(
                        prefix + name,
                        TypeOf(schema),
                        string.Join(", ", NotesOf(schema, isRequired, areParameters)),
                        schema.Find("description").Text ?? ""
                    )
                );
                AddMembers(schema, $"{prefix}{name}.");
                AddMembers(schema.Find("items"), $"{prefix}{name}[].");
                AddMembers(schema.Find("additionalProperties"), $"{prefix}{name}.*.");
            }
        }
    }

    private static string TypeOf(NodeValue schema)
    {
        NodeValue type = schema.Find("type");
        string name = (type.Items is [var first, ..] ? first : type).Text switch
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

    private static IEnumerable<string> NotesOf(NodeValue schema, bool isRequired, bool isParameter) =>
        [
            .. isParameter && isRequired ? ["required"]
            : !isParameter && !isRequired && !schema.Find("x-branch").IsTrue ? (string[])["optional"]
            : [],
            .. Flags.Where(flag => schema.Find("x-" + flag).IsTrue),
            .. schema
                .Members.Where(member => Constraints.Contains(member.Name) && !TypeBounds.Contains(member.Value))
                .Select(member => $"{member.Name} {member.Value}"),
        ];
}
