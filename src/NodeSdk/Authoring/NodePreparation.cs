using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>What a node can know of itself before a run, and its way to object.</summary>
public sealed class NodePreparation
{
    private readonly Action<string, string> _report;

    internal NodePreparation(NodeValue constants, string[] extraNames, GraphLimits limits, Action<string, string> report) =>
        (Constants, ExtraNames, Limits, _report) = (new ParameterBag(constants), extraNames, limits, report);

    /// <summary>The parameters that are the same in every run: those with config or a default, and no wire or template.</summary>
    public ParameterBag Constants { get; }

    /// <summary>The names of the node's extra parameters.</summary>
    public IReadOnlyList<string> ExtraNames { get; }

    /// <summary>The graph's limits.</summary>
    public GraphLimits Limits { get; }

    /// <summary>Where the node stands, for one that plans graphs of its own. Null in a graph that was compiled at build time.</summary>
    internal (Planning.GraphCompiler Compiler, GraphNode Node, JsonFile File)? Source { get; private init; }

    /// <summary>Reports an error in the graph, at the config of <paramref name="parameter"/>.</summary>
    public void Report(string parameter, string message) => _report(parameter, Wording.OneLine(message));

    /// <summary>Prepares a node, and turns what it objects to into problems of its graph.</summary>
    internal static void Run(IPreparable instance, GraphNode node, Planning.GraphCompiler compiler, Problems problems)
    {
        instance.Prepare(
            new NodePreparation(
                node.FindConstants(),
                [.. node.Parameters.Names.Skip(node.Parameters.DeclaredCount)],
                compiler.Options.Limits,
                (parameter, message) =>
                {
                    int index = node.Parameters.IndexOf(parameter);
                    problems.Add(
                        ProblemKind.PreparationFailed,
                        (index < 0 ? null : node.ConfigOf(index))?.Offset ?? node.Offset,
                        $"Node {node}: {message}"
                    );
                }
            )
            {
                Source = (compiler, node, problems.File),
            }
        );
    }
}
