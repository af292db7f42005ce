namespace NodeSdk.Checking;

/// <summary>An edge, as its target sees it. <paramref name="Port"/> is the index of a parameter, or one of the constants.</summary>
internal readonly record struct IncomingEdge(Source From, int Port, int Offset)
{
    /// <summary>The port of an edge that ends at the node itself, and so only decides whether the node may run.</summary>
    public const int Control = -1;

    /// <summary>The port of a template's reference. Each reference counts as a port of its own, which must be live.</summary>
    public const int Reference = -2;

    /// <summary>The port of a template's reference that has a fallback. It only makes the node run after its source.</summary>
    public const int OrderOnly = -3;
}
