using NodeSdk.Values;

namespace NodeSdk.CommandLine.Reference;

/// <summary>Builds a JSON Schema of graph files that knows one catalog's types and their config.</summary>
internal static class GraphFileSchema
{
    public static NodeValue Build(NodeCatalog catalog)
    {
        NodeValue schema = ReadBaseSchema();
        NodeValue shared = schema["$defs"].With("node", AddTypes(schema["$defs"]["node"], catalog));
        List<(string, NodeValue)> definitions = [.. shared.Members.Select(member => (member.Name, member.Value))];

        // Each type's own definitions move into the one set, with the type's index in their names to keep them apart.
        foreach ((int index, NodeDescriptor type) in catalog.Index())
        {
            foreach (Member definition in type.ParameterSchema.Find("$defs").Members)
            {
                definitions.Add(($"{definition.Name}-{index}", Adapt(definition.Value, index, allowsTemplates: true)));
            }
        }

        return schema.With("$defs", NodeValue.CreateObject(definitions));
    }

    /// <summary>Reads the schema of graph files that knows no node types.</summary>
    private static NodeValue ReadBaseSchema()
    {
        using Stream stream = typeof(GraphFileSchema).Assembly.GetManifestResourceStream("graph.schema.json")!;
        using var reader = new StreamReader(stream);
        return NodeValue.Parse(reader.ReadToEnd());
    }

    /// <summary>Adds the names of the catalog's types, and a rule for the config of each, to the schema of a node.</summary>
    private static NodeValue AddTypes(NodeValue node, NodeCatalog catalog)
    {
        NodeValue names = ObjectBuilder.Strings(catalog.SelectMany(NamesOf).Distinct());
        NodeValue properties = node["properties"];
        node = node.With("properties", properties.With("type", properties["type"].With("enum", names)));
        if (catalog.Count == 0)
        {
            return node;
        }

        return node.With("allOf", NodeValue.CreateArray(catalog.Select((type, index) => BuildRule(catalog, type, index))));
    }

    private static IEnumerable<string> NamesOf(NodeDescriptor type) => type.Aliases.Prepend(type.Id);

    /// <summary>Builds the rule "if a node has this type and version, then this is its config".</summary>
    private static NodeValue BuildRule(NodeCatalog catalog, NodeDescriptor type, int index)
    {
        NodeValue typeAndVersion = NodeValue.CreateObject(
            ("type", NodeValue.CreateObject(("enum", ObjectBuilder.Strings(NamesOf(type))))),
            ("version", NodeValue.CreateObject(("const", type.MajorVersion)))
        );
        bool isDefaultVersion = catalog.Find(type.Id) == type;
        NodeValue required = ObjectBuilder.Strings(isDefaultVersion ? ["type"] : ["type", "version"]);
        NodeValue condition = NodeValue.CreateObject(("properties", typeAndVersion), ("required", required));

        IEnumerable<PortDescriptor> configurable = type.Parameters.Where(port => port.IsConfigurable);
        NodeValue config = NodeValue.CreateObject(
            ("properties", NodeValue.CreateObject(configurable.Select(port => (port.Name, BuildPortSchema(port, index))))),
            ("additionalProperties", type.Type.Parameters.AcceptsExtraParameters)
        );
        NodeValue properties = NodeValue.CreateObject(
            ("type", NodeValue.CreateObject(("description", type.Description ?? type.Label))),
            ("config", config)
        );
        return NodeValue.CreateObject(("if", condition), ("then", NodeValue.CreateObject(("properties", properties))));
    }

    private static NodeValue BuildPortSchema(PortDescriptor port, int index)
    {
        if (port.Schema.TryGet("x-subgraph", out _))
        {
            return port.Schema.With("anyOf", NodeValue.Parse("""[{ "$ref": "#/$defs/graph" }, { "type": "string" }]"""));
        }

        return Adapt(port.Schema, index, allowsTemplates: !port.Schema.Find("x-literal").IsTrue);
    }

    /// <summary>Points a schema's references at the moved definitions and, if allowed, lets a template stand for any value.</summary>
    private static NodeValue Adapt(NodeValue schema, int index, bool allowsTemplates)
    {
        if (schema.Kind != NodeValueKind.Object)
        {
            return schema;
        }

        NodeValue adapted = NodeValue.CreateObject(
            schema.Members.Select(keyword => (AdaptName(keyword.Name), AdaptKeyword(keyword, index, allowsTemplates)))
        );
        if (!allowsTemplates || !(schema.TryGet("type", out _) || schema.TryGet("enum", out _)))
        {
            return adapted;
        }

        return NodeValue.CreateObject(
            ("description", schema.Find("description").Text ?? ""),
            ("anyOf", NodeValue.CreateArray(adapted, NodeValue.CreateObject(("$ref", "#/$defs/template"))))
        );
    }

    /// <summary>Turns <c>oneOf</c> into <c>anyOf</c>. The discriminator keeps a type's classes apart, but null fits them all.</summary>
    private static string AdaptName(string keyword) => keyword == "oneOf" ? "anyOf" : keyword;

    private static NodeValue AdaptKeyword(Member keyword, int index, bool allowsTemplates) =>
        keyword.Name switch
        {
            "$ref" => $"{keyword.Value.Text}-{index}",
            "items" or "additionalProperties" => Adapt(keyword.Value, index, allowsTemplates),
            "oneOf" => NodeValue.CreateArray(keyword.Value.Items.Select(variant => Adapt(variant, index, allowsTemplates))),
            "properties" => NodeValue.CreateObject(
                keyword.Value.Members.Select(property => (property.Name, Adapt(property.Value, index, allowsTemplates)))
            ),
            _ => keyword.Value,
        };
}
