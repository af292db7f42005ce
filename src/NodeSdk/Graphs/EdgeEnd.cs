namespace NodeSdk;

/// <summary>One end of an edge: a port of a node, an input, or a bare node for a control edge.</summary>
public readonly record struct EdgeEnd
{
    internal EdgeEnd(string nodeId, string? port) => (NodeId, Port) = (nodeId, port);

    /// <summary>The node, or <c>inputs</c>.</summary>
    public string NodeId { get; }

    /// <summary>The port or input; null for a bare node.</summary>
    public string? Port { get; }

    /// <summary>The end as a graph file spells it.</summary>
    public override string ToString() => Port is null ? NodeId : $"{NodeId}.{Port}";

    internal static string NodeOf(string? end) => end?.Split('.')[0] ?? "";

    internal bool IsSpelled(string? end) => NodeOf(end) == NodeId && ToString().Equals(end, StringComparison.OrdinalIgnoreCase);
}
