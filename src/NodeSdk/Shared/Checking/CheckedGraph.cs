using NodeSdk.Schemas;

namespace NodeSdk.Checking;

/// <summary>A graph with its names resolved. It is complete only if checking found no error.</summary>
internal sealed class CheckedGraph(string id, Problems problems)
{
    private static readonly Schema ErrorSchema = SchemaReader.ReadGenerated(
        NodeValue.Parse(
            """
            {
              "type": "object",
              "properties": {
                "code": { "type": "string" }, "message": { "type": "string" }, "nodeId": { "type": "string" },
                "retryable": { "type": "boolean" }, "details": {}
              },
              "required": ["code", "message", "nodeId", "retryable"]
            }
            """
        )
    );

    public string Id => id;

    /// <summary>The problems of the file that the graph came from.</summary>
    public Problems Problems => problems;

    /// <summary>How many levels of graphs are nested in it.</summary>
    public int Depth { get; set; }

    /// <summary>The values in the graph that are secret, wholly or in part.</summary>
    public List<SecretSource> Secrets { get; } = [];

    public List<GraphInput> Inputs { get; } = [];

    public List<GraphOutput> Outputs { get; } = [];

    /// <summary>The nodes, with sources before their targets and otherwise in the order of the file.</summary>
    public List<GraphNode> Nodes { get; set; } = [];

    /// <summary>Returns the schema of the values that a source gives. The source must be one that carries a value.</summary>
    public Schema SchemaOf(Source source) =>
        source switch
        {
            { Node: null } => Inputs[source.Port].Schema,
            { Port: Source.Error } => ErrorSchema,
            _ => source.Node.Outputs[source.Port].Schema,
        };

    /// <summary>Records that a value goes where <paramref name="schema"/> applies, if that makes any of it secret.</summary>
    public void TrackSecrets(Source source, Schema schema)
    {
        bool carriesValue = source.Port != Source.Completed && source != Source.Unresolved;
        if (schema.HoldsSecrets && carriesValue)
        {
            TemplateRoot root = source.Node is null ? TemplateRoot.Inputs : TemplateRoot.Nodes;
            TrackSecrets(new Template.Reference("", root, [], null) { Source = source }, schema);
        }
    }

    /// <inheritdoc cref="TrackSecrets(Source, Schema)"/>
    public void TrackSecrets(Template.Reference reference, Schema schema)
    {
        if (!schema.HoldsSecrets)
        {
            return;
        }

        Secrets.Add(new SecretSource(reference, schema));
        if (reference.Root == TemplateRoot.Inputs)
        {
            // A message about a bad input must not show it either.
            Inputs[reference.Source.Port].Schema.HidesValues = true;
        }
    }
}
