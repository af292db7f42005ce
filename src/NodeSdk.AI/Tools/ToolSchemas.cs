namespace NodeSdk.AI.Tools;

/// <summary>Builds the JSON Schemas of a tool, in a form that providers accept.</summary>
internal static class ToolSchemas
{
    /// <summary>
    /// Builds the schema of a tool's arguments. It includes <paramref name="definitions"/> only if a parameter has a $ref.
    /// </summary>
    public static NodeValue ForInputs(ToolParameter[] parameters, NodeValue definitions)
    {
        IEnumerable<string> required = parameters.Where(parameter => parameter.IsRequired).Select(parameter => parameter.Name);
        ObjectBuilder schema = new()
        {
            { "type", "object" },
            { "properties", NodeValue.CreateObject(parameters.Select(parameter => (parameter.Name, Simplify(parameter.Schema)))) },
            { "required", ObjectBuilder.Strings(required) },
            { "additionalProperties", false },
        };
        if (parameters.Any(parameter => HasReference(parameter.Schema)))
        {
            schema.Add("$defs", SimplifyEach(definitions));
        }

        return schema.Build();
    }

    /// <summary>
    /// Builds the schema of a tool's result. An output may be anything if its schema is JSON null, or refers to its node's definitions.
    /// </summary>
    public static NodeValue ForOutputs(IEnumerable<(string Name, NodeValue Schema)> outputs)
    {
        var properties = outputs.Select(output =>
            (output.Name, HasReference(output.Schema) ? NodeValue.CreateObject() : Simplify(output.Schema))
        );
        return NodeValue.CreateObject(("type", "object"), ("properties", NodeValue.CreateObject(properties)));
    }

    private static bool HasReference(NodeValue schema) =>
        schema.Members.Any(member => member.Name == "$ref" || HasReference(member.Value)) || schema.Items.Any(HasReference);

    /// <summary>
    /// Rewrites what some providers refuse. It removes NodeSdk's own keywords, writes a Boolean schema as an object and <c>oneOf</c> as
    /// <c>anyOf</c>, and gives every array its <c>items</c>.
    /// </summary>
    private static NodeValue Simplify(NodeValue schema)
    {
        if (schema.Kind == NodeValueKind.Boolean && !schema.IsTrue)
        {
            return NodeValue.CreateObject(("not", NodeValue.CreateObject()));
        }

        IEnumerable<Member> keywords = schema.Members.Where(keyword => !IsLeftOut(keyword.Name));
        NodeValue simple = NodeValue.CreateObject(
            keywords.Select(keyword => (keyword.Name == "oneOf" ? "anyOf" : keyword.Name, SimplifyKeyword(keyword)))
        );
        bool isArray = schema.Find("type").Text == "array" || schema.Find("type").Items.Contains("array");
        return isArray && !schema.TryGet("items", out _) ? simple.With("items", NodeValue.CreateObject()) : simple;
    }

    private static bool IsLeftOut(string keyword) =>
        keyword.StartsWith("x-", StringComparison.OrdinalIgnoreCase) || keyword is "optional" or "$schema" or "discriminator";

    private static NodeValue SimplifyKeyword(Member keyword) =>
        keyword.Name switch
        {
            "properties" => SimplifyEach(keyword.Value),
            "items" or "additionalProperties" or "propertyNames" when keyword.Value.Kind == NodeValueKind.Object => Simplify(keyword.Value),
            "anyOf" or "allOf" or "oneOf" => NodeValue.CreateArray(keyword.Value.Items.Select(Simplify)),
            _ => keyword.Value,
        };

    private static NodeValue SimplifyEach(NodeValue schemasByName) =>
        NodeValue.CreateObject(schemasByName.Members.Select(member => (member.Name, Simplify(member.Value))));
}
