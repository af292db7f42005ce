namespace NodeSdk.Checking;

/// <summary>Where an edge starts: a port of a node or, with no node, an input of the graph.</summary>
internal readonly record struct Source(GraphNode? Node, int Port)
{
    /// <summary>The port of an edge that names only a node. It is live once the node has completed, and carries no value.</summary>
    public const int Completed = -1;

    /// <summary>The port that gives a node's error if it fails.</summary>
    public const int Error = -2;

    /// <summary>Stands in for a source that could not be found. Only a graph with errors has one.</summary>
    public static Source Unresolved => new(null, int.MaxValue);
}
