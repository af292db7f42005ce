using NodeSdk.Checking;
using NodeSdk.Planning;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>Gives an <see cref="IPreparable"/> node its constant config before any run, and lets it report problems with that.</summary>
public sealed class NodePreparation
{
    private readonly Action<string, string> _report;

    internal NodePreparation(NodeValue constants, string[] extraNames, GraphLimits limits, Action<string, string> report)
    {
        Constants = new ParameterBag(constants);
        ExtraNames = extraNames;
        Limits = limits;
        _report = report;
    }

    /// <summary>The parameters that are the same in every run: those that have config or a default, and no edge or template.</summary>
    public ParameterBag Constants { get; }

    /// <summary>The names of the node's extra parameters.</summary>
    public IReadOnlyList<string> ExtraNames { get; }

    /// <summary>The graph's limits.</summary>
    public GraphLimits Limits { get; }

    /// <summary>The node's place in its graph, for a node that plans graphs of its own. Null in a generated graph.</summary>
    internal PreparationSource? Source { get; private init; }

    /// <summary>Reports an error in the graph, at the config of <paramref name="parameter"/>.</summary>
    public void Report(string parameter, string message) => _report(parameter, Wording.OneLine(message));

    /// <summary>Prepares a node of a loaded graph, and adds what it reports to the graph's problems.</summary>
    internal static void Run(IPreparable instance, GraphNode node, GraphCompiler compiler, Problems problems)
    {
        NodeValue constants = node.FindConstants();
        string[] extraNames = [.. node.Parameters.Names.Skip(node.Parameters.DeclaredCount)];
        var preparation = new NodePreparation(constants, extraNames, compiler.Options.Limits, AddProblem)
        {
            Source = new PreparationSource(compiler, node, problems.File),
        };
        instance.Prepare(preparation);

        void AddProblem(string parameter, string message)
        {
            int index = node.Parameters.IndexOf(parameter);
            int offset = index < 0 ? node.Offset : node.ConfigOf(index)?.Offset ?? node.Offset;
            problems.Add(ProblemKind.PreparationFailed, offset, $"Node {node}: {message}", index < 0 ? null : node.Parameters[index].Name);
        }
    }
}
