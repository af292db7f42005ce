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

    /// <summary>Where to report a problem in the file that it came from.</summary>
    public Problems Problems => problems;

    /// <summary>How many levels of graphs are nested in it.</summary>
    public int Depth { get; set; }

    public List<SecretSource> Secrets { get; } = [];

    public List<GraphInput> Inputs { get; } = [];

    public List<GraphOutput> Outputs { get; } = [];

    /// <summary>Sources come before their targets, and otherwise nodes keep the order of the file.</summary>
    public List<GraphNode> Nodes { get; set; } = [];

    /// <summary>What a source that carries a value can carry.</summary>
    public Schema SchemaOf(Source source) =>
        source switch
        {
            { Node: null } => Inputs[source.Port].Schema,
            { Port: Source.Error } => ErrorSchema,
            _ => source.Node.Outputs[source.Port].Schema,
        };

    /// <summary>Records that a value goes where <paramref name="schema"/> applies, if that makes any of it secret.</summary>
    public void NoteSecret(Source source, Schema schema)
    {
        if (schema.HoldsSecrets && source.Port != Source.Completed && (source.Node is not null || source.Port < Inputs.Count))
        {
            NoteSecret(
                new Template.Reference("", source.Node is null ? TemplateRoot.Inputs : TemplateRoot.Nodes, [], null) { Source = source },
                schema
            );
        }
    }

    /// <inheritdoc cref="NoteSecret(Source, Schema)"/>
    public void NoteSecret(Template.Reference reference, Schema schema)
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

internal sealed record GraphInput(string Name, NodeValue Json, Schema Schema, bool IsOptional)
{
    public bool IsRequired => !IsOptional && Schema.Default is null;
}

internal sealed record GraphOutput(string Name, Source From);

/// <summary>When a node is called again, and for how long each call may take.</summary>
internal sealed record CallPolicy(int MaxAttempts, int DelayMs, bool IsExponential, int? TimeoutMs)
{
    public static readonly CallPolicy Once = new(1, 0, false, null);

    public TimeSpan DelayAfter(int attempt, TimeSpan? atLeast) =>
        TimeSpan.FromMilliseconds(
            Math.Min(
                Math.Max(IsExponential ? DelayMs * Math.Pow(2, Math.Min(attempt - 1, 32)) : DelayMs, atLeast?.TotalMilliseconds ?? 0),
                int.MaxValue
            )
        );
}

/// <summary>A value that is secret, or whose parts that <paramref name="Schema"/> marks are, from the moment that it exists.</summary>
internal sealed record SecretSource(Template.Reference From, Schema Schema);
