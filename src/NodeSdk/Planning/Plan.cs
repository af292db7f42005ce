using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.Planning;

/// <summary>
/// The execution plan of a loaded graph: steps in an order that respects every edge, over numbered slots. Runs share it and never change
/// it.
/// </summary>
internal sealed class Plan(CheckedGraph graph, GraphContext context, GraphLayout layout, NodeStep[] steps)
{
    public CheckedGraph Graph => graph;

    public GraphContext Context => context;

    public GraphLayout Layout => layout;

    public NodeStep[] Steps => steps;

    /// <summary>The fingerprint that a snapshot must have to be resumed with this plan.</summary>
    public string Structure => field ??= GraphStructure.Of(graph);

    public NameIndex InputNames { get; } = new([.. layout.Inputs.Select(input => input.Name)]);

    public NameIndex OutputNames { get; } = new([.. graph.Outputs.Select(output => output.Name)]);
}
