using NodeSdk.Values;
using NodeSdk.Schemas;

namespace NodeSdk.Checking;

/// <summary>A graph with its names resolved. It is complete only if checking found no error.</summary>
internal sealed class CheckedGraph
{
    private static readonly Schema ErrorSchema = SchemaReader.ReadGenerated(NodeValue.Parse("""
        {
          "type": "object",
          "properties": {
            "code": { "type": "string" }, "message": { "type": "string" }, "nodeId": { "type": "string" },
            "retryable": { "type": "boolean" }, "details": {}
          },
          "required": ["code", "message", "nodeId", "retryable"]
        }
        """));

    public List<GraphInput> Inputs { get; } = [];

    public List<GraphOutput> Outputs { get; } = [];

    /// <summary>Sources come before their targets, and otherwise nodes keep the order of the file.</summary>
    public List<GraphNode> Nodes { get; set; } = [];

    /// <summary>What a source that carries a value can carry.</summary>
    public Schema SchemaOf(Source source) => source switch
    {
        { Node: null } => Inputs[source.Port].Schema,
        { Port: Source.Error } => ErrorSchema,
        _ => source.Node.Type!.Outputs.All[source.Port].Schema,
    };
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

    public TimeSpan DelayAfter(int attempt) =>
        TimeSpan.FromMilliseconds(Math.Min(IsExponential ? DelayMs * Math.Pow(2, Math.Min(attempt - 1, 32)) : DelayMs, int.MaxValue));
}

internal sealed class GraphNode(string id, int offset)
{
    private Wire[] _wires = [];
    private int _wireCount;

    public string Id => id;

    /// <summary>Where its id stands in the file.</summary>
    public int Offset => offset;

    /// <summary>Null where the type is unknown, and then nothing more is reported about the node's ports.</summary>
    public NodeType? Type { get; init; }

    public string? Label { get; init; }

    public NodeValue Config { get; init; }

    public bool JoinsAny { get; init; }

    public CallPolicy Policy { get; init; } = CallPolicy.Once;

    /// <summary>Its place in <see cref="CheckedGraph.Nodes"/>.</summary>
    public int Index { get; set; }

    /// <summary>The edges that end here, in the order of the file.</summary>
    public ReadOnlySpan<Wire> Wires => _wires.AsSpan(0, _wireCount);

    public void Connect(Wire wire)
    {
        if (_wireCount == _wires.Length)
        {
            Array.Resize(ref _wires, Math.Max(1, _wireCount * 2));
        }

        _wires[_wireCount++] = wire;
    }

    /// <summary>The value that the graph gives a parameter.</summary>
    public NodeValue? ConfigOf(Port parameter)
    {
        foreach (ref readonly Member setting in Config.Members.AsSpan())
        {
            if (parameter.Name.Equals(setting.Name, StringComparison.OrdinalIgnoreCase))
            {
                return setting.Value;
            }
        }

        return null;
    }

    /// <summary>For example <c>'sale' (shop:discount)</c>.</summary>
    public override string ToString() => Type is null ? Wording.Quote(Id) : $"{Wording.Quote(Id)} ({Type.Id})";
}

/// <summary>Where an edge starts: a port of a node or, with no node, an input of the graph.</summary>
internal readonly record struct Source(GraphNode? Node, int Port)
{
    public const int Completed = -1;
    public const int Error = -2;
}

/// <summary>An edge, as its target sees it.</summary>
internal readonly record struct Wire(Source From, int Port, int Offset)
{
    public const int Control = -1;
}
