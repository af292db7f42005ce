namespace NodeSdk;

/// <summary>One end of an edge: a port of a node, an input, or a bare node for a control edge.</summary>
public readonly record struct EdgeEnd
{
    internal EdgeEnd(string nodeId, string? port)
    {
        NodeId = nodeId;
        Port = port;
    }

    /// <summary>The node's id, or <c>inputs</c> for an input of the graph.</summary>
    public string NodeId { get; }

    /// <summary>The port or input; null for a bare node.</summary>
    public string? Port { get; }

    /// <summary>Returns the end as a graph file writes it.</summary>
    public override string ToString() => Port is null ? NodeId : $"{NodeId}.{Port}";

    internal static string NodeOf(string? end) => end?.Split('.')[0] ?? "";

    /// <summary>Whether <paramref name="end"/>, as a graph file writes it, is this end. The port matches in any letter case.</summary>
    internal bool Matches(string? end) => NodeOf(end) == NodeId && ToString().Equals(end, StringComparison.OrdinalIgnoreCase);
}
