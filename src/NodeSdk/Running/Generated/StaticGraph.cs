using System.ComponentModel;
using System.Text;
using NodeSdk.Checking;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>
/// The base of a generated graph: the class that the build generates from a graph file. It holds what all runs share, which is the nodes
/// and the constants. The generated constructor adds those in order.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StaticGraph
{
    private readonly string _id;
    private readonly string _file;
    private readonly GraphSettings _settings;
    private readonly ValueChecker _checker;
    private readonly Lock _lock = new();
    private CompiledGraph? _loaded;
    private bool _isDisposed;

    /// <summary>
    /// One reusable run for each thread, indexed by the thread's id. Only that thread takes it, so taking it needs no lock and threads
    /// write to no shared memory.
    /// </summary>
    private StaticRun?[] _runs = [];

    /// <summary>Creates a graph that has no nodes yet.</summary>
    protected StaticGraph(string id, string file, int slots, GraphOptions options)
        : this(id, file, slots, new GraphSettings(options ?? throw new ArgumentNullException(nameof(options)))) { }

    /// <summary>Creates a graph that is nested in <paramref name="outer"/>, and shares its options.</summary>
    protected StaticGraph(string id, string file, int slots, StaticGraph outer)
        : this(id, file, slots, outer._settings) { }

    private StaticGraph(string id, string file, int slots, GraphSettings settings)
    {
        _id = id;
        _file = file;
        _settings = settings;
        _checker = new ValueChecker(settings.Options.Limits);
        InitialSlots = new Slot[slots];
        InitialSlots[GraphLayout.AbsentSlot].SetAbsent();
    }

    /// <summary>The checker for reading typed constants from the slots that <see cref="Bind"/> returns.</summary>
    protected ValueChecker Checker => _checker;

    internal List<GeneratedStep> Steps { get; } = [];

    internal List<GraphInput> Inputs { get; } = [];

    /// <summary>The values that a run's slots start with.</summary>
    internal Slot[] InitialSlots { get; }

    internal GraphContext Context => field ??= new GraphContext(_id, Steps, _settings, canOverlap: Steps.Exists(step => step.IsAsync));

    /// <summary>
    /// Builds the same graph as a loaded graph, from the files that the build read. The first of <paramref name="graphs"/> is the graph
    /// itself, and the others are those that it may nest.
    /// </summary>
    public static CompiledGraph Plan(
        NodeCatalog catalog,
        GraphOptions options,
        (string File, string Text)[] graphs,
        (string File, string Text)[] overrides
    )
    {
        foreach ((string file, string text) in overrides)
        {
            catalog = CatalogCustomization.Apply(catalog, JsonFile.Parse(Encoding.UTF8.GetBytes(text), file, GraphLimits.Default));
        }

        Graph[] parsed = Array.ConvertAll(graphs, graph => Graph.Parse(graph.Text, graph.File));
        GraphOptions withNested = options with
        {
            FindGraph = id => Array.Find(parsed, graph => graph.Id == id) ?? options.FindGraph?.Invoke(id),
        };
        return parsed[0].Compile(catalog, withNested);
    }

    /// <summary>Returns the same graph as a loaded graph, which is created once and disposed with this one.</summary>
    public CompiledGraph GetLoaded(Func<GraphOptions, CompiledGraph> load)
    {
        if (Volatile.Read(ref _loaded) is { } loaded)
        {
            return loaded;
        }

        lock (_lock)
        {
            ThrowIfDisposed();
            if (_loaded is null)
            {
                _loaded = load(_settings.Options);
                _settings.Disposables.Add(_loaded);
            }

            return _loaded;
        }
    }

    /// <summary>Disposes the nodes, with those of nested graphs and of the loaded graph.</summary>
    public void DisposeNodes() => Close().Dispose();

    /// <inheritdoc cref="DisposeNodes"/>
    public ValueTask DisposeNodesAsync() => Close().DisposeAsync();

    /// <summary>Takes the current thread's run if that is idle, and otherwise creates one.</summary>
    internal StaticRun Rent()
    {
        int thread = Environment.CurrentManagedThreadId;
        StaticRun?[] runs = _runs;
        if ((uint)thread < (uint)runs.Length && runs[thread] is { } idle && idle.TryTake())
        {
            return idle;
        }

        return RentNew(thread);
    }

    /// <summary>Creates the state of one run.</summary>
    protected abstract StaticRun CreateRun();

    /// <summary>Declares the next input.</summary>
    protected void AddInput(string name, NodeValue schema, bool isOptional, bool isSecret)
    {
        var input = new GraphInput(name, schema, SchemaReader.Read(schema, static (_, _) => { }), isOptional);
        input.Schema.HidesValues |= isSecret;
        Inputs.Add(input);
    }

    /// <summary>Adds the next node, and returns its instance.</summary>
    protected object Add(StaticNode node)
    {
        try
        {
            object instance = _settings.CreateNode(node.Definition, ownServices: null);
            Steps.Add(new GeneratedStep(node, instance));
            return instance;
        }
        catch (Exception e)
        {
            throw Refuse(ProblemKind.CannotCreateNode, node, $" cannot be created. {e.Message}", e);
        }
    }

    /// <summary>Checks a constant of the node that was added last, and returns it in the form that binds fastest.</summary>
    protected Slot Bind(int parameter, NodeValue value)
    {
        StaticNode node = Steps[^1].Node;
        Slot slot = Slot.Of(value);
        bool isExtra = node.ParameterSlots is { } slots && parameter >= slots.Length - node.Extras.Length;
        if (!isExtra && !Accepts(node.Definition, parameter, ref slot))
        {
            Violation? violation = BindingErrors.TryBind(node.Definition.Descriptor, parameter, ref slot, _checker);
            throw Refuse(ProblemKind.InvalidConfig, node, $": the parameter {violation}");
        }

        slot.IsChecked = true;
        return slot;
    }

    /// <summary>Returns a nested graph as a constant of the node that was added last.</summary>
    protected Slot Nest(string key, StaticGraph body, string[] outputs)
    {
        Slot slot = default;
        slot.Set<Subgraph>(new GeneratedSubgraph(body, outputs, Steps[^1], key), JsonWriters.WriteSubgraph);
        return slot;
    }

    /// <summary>Puts a constant into a slot of every run.</summary>
    protected void SetSlot(int slot, Slot constant) => InitialSlots[slot] = constant;

    /// <summary>Calls <see cref="IPreparable.Prepare"/> on the node that was added last.</summary>
    protected void Prepare(NodeValue constants)
    {
        GeneratedStep step = Steps[^1];
        List<string> problems = [];
        try
        {
            GraphLimits limits = _settings.Options.Limits;
            var preparation = new NodePreparation(constants, step.Node.Extras, limits, (_, message) => problems.Add(message));
            ((IPreparable)step.Instance).Prepare(preparation);
        }
        catch (Exception e)
        {
            throw Refuse(ProblemKind.PreparationFailed, step.Node, $" cannot be prepared. {e.Message}", e);
        }

        if (problems.Count > 0)
        {
            throw Refuse(ProblemKind.PreparationFailed, step.Node, $": {string.Join(" ", problems)}");
        }
    }

    /// <summary>Drops the idle runs, so that the next run finds that the graph is disposed, and no run before it has to ask.</summary>
    private Disposables Close()
    {
        lock (_lock)
        {
            _isDisposed = true;
            _runs = [];
            return _settings.Disposables;
        }
    }

    private void ThrowIfDisposed()
    {
        if (Volatile.Read(ref _isDisposed))
        {
            throw new ObjectDisposedException(_id, $"The graph {Wording.Quote(_id)} has been disposed.");
        }
    }

    /// <summary>
    /// Creates a run and keeps it for this thread. If another thread enlarges the array meanwhile, this one loses its entry and creates
    /// another run the next time.
    /// </summary>
    private StaticRun RentNew(int thread)
    {
        StaticRun?[] runs = _runs;
        if (thread >= runs.Length)
        {
            lock (_lock)
            {
                ThrowIfDisposed();
                runs = _runs;
                Array.Resize(ref runs, Math.Max(runs.Length, thread * 2));
                _runs = runs;
            }
        }

        StaticRun run = CreateRun();
        run.TryTake();
        runs[thread] = run;
        return run;
    }

    private bool Accepts(NodeDefinition definition, int parameter, ref Slot slot)
    {
        try
        {
            return definition.TryBindConstant(parameter, ref slot, _checker);
        }
        catch (Exception)
        {
            // The caller binds it again, to say why.
            return false;
        }
    }

    /// <summary>Disposes the nodes created so far, since the constructor is about to throw, and returns the exception for it.</summary>
    private GraphException Refuse(ProblemKind kind, StaticNode node, string problem, Exception? cause = null)
    {
        DisposeNodes();
        string message = Wording.OneLine($"Node {Wording.Quote(node.Id)} ({node.TypeId}){problem}");
        TextPosition position = TextPosition.Start with { Line = node.Position.Line, Column = node.Position.Column };
        return JsonFile.Refuse(kind, message, _file, position, cause);
    }
}
