using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.Planning;

/// <summary>A graph ready to run: steps in an order that respects every edge, over numbered slots. Runs share it and never change it.</summary>
internal sealed class Plan(CheckedGraph graph, GraphHost host, GraphLayout layout, NodeStep[] steps)
{
    public GraphHost Host => host;

    public GraphLayout Layout => layout;

    public NodeStep[] Steps => steps;

    /// <summary>What a snapshot must match to be resumed here.</summary>
    public string Structure => field ??= GraphStructure.Of(graph);

    public NameIndex InputNames { get; } = new([.. layout.Inputs.Select(input => input.Name)]);

    public NameIndex OutputNames { get; } = new([.. graph.Outputs.Select(output => output.Name)]);

    /// <summary>For each step, the steps that it has edges to, once for each edge. Only the scheduler needs them.</summary>
    public int[][] Targets => field ??= FindTargets(layout.Steps);

    private static int[][] FindTargets(StepLayout[] steps)
    {
        List<int>?[] targets = new List<int>?[steps.Length];
        foreach (StepLayout step in steps)
        {
            foreach (Wire wire in step.Node.Wires)
            {
                if (wire.From.Node is { } source)
                {
                    (targets[source.Index] ??= []).Add(step.Index);
                }
            }
        }

        return Array.ConvertAll(targets, list => list?.ToArray() ?? []);
    }
}
