using NodeSdk.Values;

namespace NodeSdk.CommandLine.Reference;

/// <summary>Builds a JSON Schema of graph files that knows one catalog's types and their config.</summary>
internal static class GraphFileSchema
{
    public static NodeValue Build(NodeCatalog catalog)
    {
        using Stream stream = typeof(GraphFileSchema).Assembly.GetManifestResourceStream("graph.schema.json")!;
        using var reader = new StreamReader(stream);
        NodeValue schema = NodeValue.Parse(reader.ReadToEnd());
        NodeValue node = schema["$defs"]["node"];
        NodeValue[] names = [.. catalog.SelectMany(type => type.Aliases.Prepend(type.Id)).Distinct().Select(name => (NodeValue)name)];
        node = node.With(
            "properties",
            node["properties"].With("type", node["properties"]["type"].With("enum", NodeValue.CreateArray(names)))
        );
        node =
            catalog.Count == 0
                ? node
                : node.With("allOf", NodeValue.CreateArray(catalog.Select((type, index) => Case(catalog, type, index))));

        // Each type's own definitions move into the one set, under names that keep them apart.
        IEnumerable<(string, NodeValue)> definitions = catalog.SelectMany(
            (type, index) =>
                type
                    .ParameterSchema.Find("$defs")
                    .Members.Select(definition => ($"{definition.Name}-{index}", Relink(definition.Value, index)))
        );
        return schema.With(
            "$defs",
            NodeValue.CreateObject([
                .. schema["$defs"].With("node", node).Members.Select(member => (member.Name, member.Value)),
                .. definitions,
            ])
        );
    }

    /// <summary>If a node has this type and version, then this is its config.</summary>
    private static NodeValue Case(NodeCatalog catalog, NodeDescriptor type, int index)
    {
        NodeValue selector = NodeValue.CreateObject(
            (
                "properties",
                NodeValue.CreateObject(
                    ("type", NodeValue.CreateObject(("enum", ObjectBuilder.Strings(type.Aliases.Prepend(type.Id))))),
                    ("version", NodeValue.CreateObject(("const", type.MajorVersion)))
                )
            ),
            ("required", ObjectBuilder.Strings(catalog.Find(type.Id) == type ? ["type"] : ["type", "version"]))
        );
        NodeValue config = NodeValue.CreateObject(
            (
                "properties",
                NodeValue.CreateObject(
                    type.Parameters.Where(port => port.IsConfigurable).Select(port => (port.Name, ConfigOf(port, index)))
                )
            ),
            ("additionalProperties", type.Type.Parameters.TakesExtras)
        );
        NodeValue properties = NodeValue.CreateObject(
            ("type", NodeValue.CreateObject(("description", type.Description ?? type.Label))),
            ("config", config)
        );
        return NodeValue.CreateObject(("if", selector), ("then", NodeValue.CreateObject(("properties", properties))));
    }

    private static NodeValue ConfigOf(PortDescriptor port, int index) =>
        port.Schema.TryGet("x-subgraph", out _)
            ? port.Schema.With("anyOf", NodeValue.Parse("""[{ "$ref": "#/$defs/graph" }, { "type": "string" }]"""))
            : Relink(port.Schema, index, takesTemplates: !port.Schema.Find("x-literal").IsTrue);

    /// <summary>Points references at the moved definitions, and lets a template stand for any value.</summary>
    private static NodeValue Relink(NodeValue schema, int index, bool takesTemplates = true)
    {
        if (schema.Kind != NodeValueKind.Object)
        {
            return schema;
        }

        NodeValue linked = NodeValue.CreateObject(
            schema.Members.Select(member =>
                (
                    member.Name,
                    member switch
                    {
                        { Name: "$ref" } => (NodeValue)$"{member.Value.Text}-{index}",
                        { Name: "items" or "additionalProperties" } => Relink(member.Value, index, takesTemplates),
                        { Name: "properties" } => NodeValue.CreateObject(
                            member.Value.Members.Select(property => (property.Name, Relink(property.Value, index, takesTemplates)))
                        ),
                        _ => member.Value,
                    }
                )
            )
        );
        return !takesTemplates || !schema.TryGet("type", out _)
            ? linked
            : NodeValue.CreateObject(
                ("description", schema.Find("description").Text ?? ""),
                ("anyOf", NodeValue.CreateArray(linked, NodeValue.CreateObject(("$ref", "#/$defs/template"))))
            );
    }
}
