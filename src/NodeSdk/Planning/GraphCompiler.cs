using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Graphs;
using NodeSdk.Nesting;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.Planning;

/// <summary>Turns a graph file into a loaded graph: checks it, lays out its slots, and creates and prepares its nodes.</summary>
internal sealed class GraphCompiler(JsonFile file, NodeCatalog catalog, GraphOptions options, GraphSettings? outer = null)
{
    private readonly Problems _problems = file.StartProblems();
    private readonly GraphSettings _settings = outer ?? new(options);

    /// <summary>The plan of each graph met so far, so that one that is nested by id in several places is planned once.</summary>
    private readonly Dictionary<CheckedGraph, Plan> _plans = [];
    private bool _onlyChecks;
    private Exception? _firstCause;

    /// <summary>The ids of the graphs that enclose this one through <see cref="PlanNested"/>, for finding cycles.</summary>
    private string[] _enclosing = [];

    public NodeCatalog Catalog => catalog;

    public GraphOptions Options => options;

    /// <summary>Returns every error and warning, without throwing.</summary>
    public List<GraphDiagnostic> Check()
    {
        using Disposables nodes = _settings.Disposables;
        _onlyChecks = true;
        if (Resolve() is { } graph)
        {
            PlanOf(graph);
        }

        return _problems.Locate();
    }

    /// <summary>Builds the loaded graph, or throws a <see cref="GraphException"/> with all its errors.</summary>
    public CompiledGraph Compile()
    {
        try
        {
            Plan plan = PlanOrThrow();
            return new CompiledGraph(plan, _problems.Locate(), [.. _plans.Values]);
        }
        catch
        {
            _settings.Disposables.Dispose();
            throw;
        }
    }

    /// <summary>Returns the graph with its names resolved, or throws a <see cref="GraphException"/> with all its errors.</summary>
    public CheckedGraph ResolveOrThrow()
    {
        using Disposables nodes = _settings.Disposables;
        return Resolve() ?? throw Refusal();
    }

    /// <summary>Returns the graph with its names resolved, or null if it has errors.</summary>
    private CheckedGraph? Resolve()
    {
        ArgumentNullException.ThrowIfNull(catalog);
        GraphLimits limits = options.Limits;

        // The file may have been read under looser limits than these.
        bool isTooDeep = file.Root.Depth > limits.MaxJsonDepth;
        if (isTooDeep || file.Utf8.Length > limits.MaxGraphBytes)
        {
            _problems.Add(ProblemKind.LimitExceeded, 0, isTooDeep ? GraphLimits.TooDeep(limits.MaxJsonDepth) : limits.GraphTooLarge());
            return null;
        }

        CheckedGraph graph = new GraphChecker(catalog.Types, limits, new GraphFinder(options).Find).Check(file, _problems);
        if (!_problems.HasErrors)
        {
            return graph;
        }

        CheckValidNodes(graph);
        return null;
    }

    /// <summary>Creates the exception that reports the problems found so far.</summary>
    private GraphException Refusal() => new(_problems.Locate(), _firstCause);

    public Subgraph Nest(CheckedGraph body, NodeValue config) => new LoadedSubgraph(config, PlanOf(body));

    /// <summary>
    /// Plans a graph that a node asks for while it is being prepared, and that the checker therefore did not see as nested.
    /// </summary>
    /// <exception cref="GraphException">That graph has errors, or would contain itself.</exception>
    public Plan PlanNested(JsonFile other, NodeCatalog types)
    {
        string otherId = GraphChecker.IdOf(other);
        string[] enclosing = [.. _enclosing, GraphChecker.IdOf(file)];
        bool containsItself = types == catalog && enclosing.Contains(otherId);
        if (containsItself || enclosing.Length > options.Limits.MaxGraphDepth)
        {
            string message = $"The graph {Wording.Quote(otherId)} would contain itself, or is nested too deeply.";
            throw JsonFile.Refuse(ProblemKind.Cycle, message, other.Path, TextPosition.Start);
        }

        var inner = new GraphCompiler(other, types, options, _settings) { _onlyChecks = _onlyChecks, _enclosing = enclosing };
        Plan plan = inner.PlanOrThrow();
        foreach (Plan nested in inner._plans.Values)
        {
            _plans[nested.Graph] = nested;
        }

        return plan;
    }

    private Plan PlanOrThrow()
    {
        CheckedGraph graph = Resolve() ?? throw Refusal();
        Plan plan = PlanOf(graph);
        if (_problems.HasErrors)
        {
            throw Refusal();
        }

        return plan;
    }

    /// <summary>
    /// Binds and prepares the nodes whose own config is valid, in a graph that has errors and cannot be planned. All problems are then
    /// reported at once.
    /// </summary>
    private void CheckValidNodes(CheckedGraph graph)
    {
        _onlyChecks = true;
        var constants = new ConstantBinder(this, graph.Problems);
        foreach (GraphNode node in graph.Nodes.Where(node => node.Type is not null && ConstantBinder.HasValidConfig(node, options.Limits)))
        {
            var step = new StepLayout(node, catalog.DescriptorOf(node.Type!));
            for (int i = 0; i < node.Parameters.DeclaredCount; i++)
            {
                constants.Bind(node, step.Descriptor, i);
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
            ConstantBinder.CheckRule(step, layout.InitialSlots, options.Limits, graph.Problems);
        }

        var context = new GraphContext(graph.Id, layout.Steps, _settings, canOverlap: Array.Exists(layout.Steps, step => step.IsAsync));
        NodeStep[] steps = Array.ConvertAll(layout.Steps, step => CreateStep(step, graph.Problems)!);
        var plan = new Plan(graph, context, layout, steps);
        _plans[graph] = plan;
        return plan;
    }

    /// <summary>
    /// Creates and prepares a node, and returns its step, or null if that fails. When only checking, it creates just the nodes that have
    /// something to prepare, and does not report one whose services are missing.
    /// </summary>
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

            node = _settings.CreateNode(definition, _settings.OwnServicesOf(layout.Descriptor));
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
                ProblemKind kind = node is null ? ProblemKind.CannotCreateNode : ProblemKind.PreparationFailed;
                string verb = node is null ? "created" : "prepared";
                problems.Add(kind, layout.Node.Offset, $"Node {layout.Node} cannot be {verb}. {Wording.OneLine(e.Message)}");
            }

            return null;
        }
    }
}
