using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Graphs;
using NodeSdk.Nesting;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.Planning;

/// <summary>Takes a graph file to a <see cref="CompiledGraph"/>: check it, lay out its slots, create and prepare its nodes.</summary>
internal sealed class GraphCompiler(JsonFile file, NodeCatalog catalog, GraphOptions options)
{
    private readonly Problems _problems = file.StartProblems();
    private readonly GraphSettings _settings = new(options);

    /// <summary>A graph that is nested by id in several places is planned once.</summary>
    private readonly Dictionary<CheckedGraph, Plan> _plans = [];
    private bool _onlyChecks;
    private Exception? _firstCause;

    /// <summary>The ids of the graphs that this one is being planned for, through <see cref="PlanApart"/>.</summary>
    private string[] _enclosing = [];

    public NodeCatalog Catalog => catalog;

    public GraphOptions Options => options;

    public List<GraphDiagnostic> Check()
    {
        _onlyChecks = true;
        _ = Resolve() is { } graph ? PlanOf(graph) : null;
        return _problems.Locate();
    }

    public CompiledGraph Compile() =>
        Resolve() is { } graph && PlanOf(graph) is var plan && !_problems.HasErrors
            ? new CompiledGraph(plan, _problems.Locate(), [.. _plans.Values])
            : throw Refusal();

    /// <summary>The graph with its names resolved, or null if it has errors.</summary>
    public CheckedGraph? Resolve()
    {
        ArgumentNullException.ThrowIfNull(catalog);
        GraphLimits limits = options.Limits;

        // The file may have been read under looser limits than these.
        if (file.Utf8.Length > limits.MaxGraphBytes || file.Root.Depth > limits.MaxJsonDepth)
        {
            _problems.Add(
                ProblemKind.LimitExceeded,
                0,
                file.Root.Depth > limits.MaxJsonDepth ? GraphLimits.TooDeep(limits.MaxJsonDepth) : limits.GraphTooLarge()
            );
            return null;
        }

        CheckedGraph graph = new GraphChecker(catalog.Types, limits, new GraphFinder(options).Find).Check(file, _problems);
        if (!_problems.HasErrors)
        {
            return graph;
        }

        CheckWhatIsSound(graph);
        return null;
    }

    public GraphException Refusal() => new(_problems.Locate(), _firstCause);

    public Subgraph Nest(CheckedGraph body, NodeValue config) => new PlannedSubgraph(config, PlanOf(body));

    /// <summary>Plans a graph that a node asks for while it is prepared, which the checker did not know to be nested.</summary>
    /// <exception cref="GraphException">That graph has errors, or would contain itself.</exception>
    public Plan PlanApart(JsonFile other, NodeCatalog types)
    {
        var inner = new GraphCompiler(other, types, options)
        {
            _onlyChecks = _onlyChecks,
            _enclosing = [.. _enclosing, GraphChecker.IdOf(file)],
        };
        if (
            inner._enclosing.Length > options.Limits.MaxGraphDepth
            || (types == catalog && inner._enclosing.Contains(GraphChecker.IdOf(other)))
        )
        {
            throw JsonFile.Refuse(
                ProblemKind.Cycle,
                $"The graph {Wording.Quote(GraphChecker.IdOf(other))} would contain itself, or is nested too deeply.",
                other.Path,
                TextPosition.Start
            );
        }

        Plan plan =
            inner.Resolve() is { } graph && inner.PlanOf(graph) is var planned && !inner._problems.HasErrors
                ? planned
                : throw inner.Refusal();
        foreach (Plan nested in inner._plans.Values)
        {
            _plans[nested.Graph] = nested;
        }

        return plan;
    }

    /// <summary>A graph with errors cannot be planned, but the constants of its sound nodes can still be bound and prepared, so that all problems show at once.</summary>
    private void CheckWhatIsSound(CheckedGraph graph)
    {
        _onlyChecks = true;
        var constants = new ConstantBinder(this, graph.Problems);
        foreach (GraphNode node in graph.Nodes.Where(node => node.Type is not null && ConstantBinder.HasSoundConfig(node, options.Limits)))
        {
            var step = new StepLayout(node, catalog.DescriptorOf(node.Type!));
            for (int i = 0; i < node.Parameters.DeclaredCount; i++)
            {
                _ = constants.Bind(node, step.Descriptor, i);
            }

            CreateStep(step, graph.Problems);
        }
    }

    private Plan PlanOf(CheckedGraph graph)
    {
        if (_plans.TryGetValue(graph, out Plan? known))
        {
            return known;
        }

        GraphLayout layout = new SlotPlanner(graph, this).LayOut();
        foreach (StepLayout step in layout.Steps)
        {
            ConstantBinder.CheckRule(step, layout.Template, options.Limits, graph.Problems);
        }

        var host = new GraphContext(graph.Id, layout.Steps, _settings, canOverlap: Array.Exists(layout.Steps, step => step.IsAsync));
        return _plans[graph] = new Plan(graph, host, layout, Array.ConvertAll(layout.Steps, step => CreateStep(step, graph.Problems)!));
    }

    /// <summary>Checking creates only the nodes that have something to prepare, and passes over one that it lacks the services for.</summary>
    private NodeStep? CreateStep(StepLayout layout, Problems problems)
    {
        NodeDefinition definition = layout.Descriptor.Definition;
        object? node = null;
        try
        {
            if (_onlyChecks && !definition.NodeClass.IsAssignableTo(typeof(IPreparable)))
            {
                return null;
            }

            node = definition.CreateNode(_settings.OwnServicesOf(layout.Descriptor) ?? _settings.Services);
            if (node is IPreparable preparable)
            {
                NodePreparation.Run(preparable, layout.Node, this, problems);
            }

            NodeStep step = definition.CreateStep(node);
            step.Place(layout);
            return step;
        }
        catch (Exception e)
        {
            _firstCause ??= e;
            if (node is not null || !_onlyChecks)
            {
                (ProblemKind kind, string verb) = node is null
                    ? (ProblemKind.CannotCreateNode, "created")
                    : (ProblemKind.PreparationFailed, "prepared");
                problems.Add(kind, layout.Node.Offset, $"Node {layout.Node} cannot be {verb}. {Wording.OneLine(e.Message)}");
            }

            return null;
        }
    }
}
