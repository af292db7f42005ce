using NodeSdk.CompilerServices;
using NodeSdk.Running;

namespace NodeSdk.Planning;

/// <summary>A graph ready to run: steps in an order that respects every edge, over numbered slots. Runs share it and never change it.</summary>
internal sealed class Plan(GraphHost host, GraphLayout layout, NodeStep[] steps)
{
    public GraphHost Host => host;

    public GraphLayout Layout => layout;

    public NodeStep[] Steps => steps;

    public bool CanOverlap { get; } = Array.Exists(layout.Steps, step => step.IsAsync);

    public NameIndex InputNames { get; } = new([.. layout.Inputs.Select(input => input.Name)]);

    public NameIndex OutputNames { get; } = new(layout.OutputNames);

    /// <summary>For each step, the steps that it has edges to, once for each edge. Only the scheduler needs them.</summary>
    public int[][] Targets => field ??= FindTargets(layout.Steps);

    private static int[][] FindTargets(StepLayout[] steps)
    {
        int[] counts = new int[steps.Length];
        foreach (StepLayout step in steps)
        {
            foreach (int source in step.Sources)
            {
                counts[source]++;
            }
        }

        int[][] targets = Array.ConvertAll(counts, count => count == 0 ? [] : new int[count]);
        foreach (StepLayout step in steps)
        {
            foreach (int source in step.Sources)
            {
                targets[source][--counts[source]] = step.Index;
            }
        }

        return targets;
    }
}
