namespace NodeSdk.Checking;

/// <summary>What the parts of the checker share while they work on one graph.</summary>
internal sealed record GraphScope(GraphChecker Checker, JsonFile File, CheckedGraph Graph, GraphNames Names, Problems Problems)
{
    public GraphLimits Limits => Checker.Limits;
}
