using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.Planning;

/// <summary>A graph ready to run: steps in an order that respects every edge, over numbered slots. Runs share it and never change it.</summary>
internal sealed class Plan(CheckedGraph graph, GraphContext host, GraphLayout layout, NodeStep[] steps)
{
    public CheckedGraph Graph => graph;

    public GraphContext Context => host;

    public GraphLayout Layout => layout;

    public NodeStep[] Steps => steps;

    /// <summary>What a snapshot must match to be resumed here.</summary>
    public string Structure => field ??= GraphStructure.Of(graph);

    public NameIndex InputNames { get; } = new([.. layout.Inputs.Select(input => input.Name)]);

    public NameIndex OutputNames { get; } = new([.. graph.Outputs.Select(output => output.Name)]);
}
