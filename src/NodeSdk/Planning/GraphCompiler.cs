using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Values;
using NodeSdk.Running;

namespace NodeSdk.Planning;

/// <summary>Takes a graph file to a <see cref="CompiledGraph"/>: check it, lay out its slots, create its nodes.</summary>
internal sealed class GraphCompiler(JsonFile file, NodeCatalog catalog, GraphOptions options)
{
    private readonly Problems _problems = file.StartProblems();
    private Exception? _firstCause;

    public List<GraphDiagnostic> Check()
    {
        _ = LayOut();
        return _problems.Locate(file);
    }

    public CompiledGraph Compile()
    {
        if (LayOut() is { } layout && !_problems.HasErrors)
        {
            var host = new GraphHost(GraphChecker.IdOf(file), layout.Steps, options);
            NodeStep[] steps = CreateSteps(layout, host.Services);
            if (!_problems.HasErrors)
            {
                return new CompiledGraph(new Plan(host, layout, steps), _problems.Locate(file));
            }
        }

        throw new GraphException(_problems.Locate(file), _firstCause);
    }

    private GraphLayout? LayOut()
    {
        ArgumentNullException.ThrowIfNull(catalog);
        GraphLimits limits = options.Limits;

        // The file may have been read under looser limits than these.
        if (file.Utf8.Length > limits.MaxGraphBytes || file.Root.Depth > limits.MaxJsonDepth)
        {
            _problems.Add(ProblemKind.LimitExceeded, 0, file.Root.Depth > limits.MaxJsonDepth ? GraphLimits.TooDeep(limits.MaxJsonDepth) : limits.GraphTooLarge());
            return null;
        }

        CheckedGraph graph = GraphChecker.Check(file, catalog.Types, limits, _problems);
        return _problems.HasErrors ? null : new SlotPlanner(graph, catalog, limits, _problems).LayOut();
    }

    private NodeStep[] CreateSteps(GraphLayout layout, IServiceProvider services)
    {
        var steps = new NodeStep[layout.Steps.Length];
        foreach (StepLayout step in layout.Steps)
        {
            try
            {
                NodeDefinition definition = step.Descriptor.Definition;
                steps[step.Index] = definition.CreateStep(definition.CreateNode(services));
                steps[step.Index].Place(step);
            }
            catch (Exception e)
            {
                _firstCause ??= e;
                _problems.Add(ProblemKind.CannotCreateNode, step.Node.Offset, $"Node {step.Node} cannot be created. {Wording.OneLine(e.Message)}");
            }
        }

        return steps;
    }
}
