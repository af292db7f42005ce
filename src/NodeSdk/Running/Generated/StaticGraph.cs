using System.ComponentModel;
using System.Text;
using NodeSdk.Checking;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>What all runs of a graph that was compiled at build time share: its nodes and its constants. The generated constructor adds them in order.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StaticGraph
{
    private readonly string _id;
    private readonly string _file;
    private readonly GraphSettings _settings;
    private readonly ValueChecker _checker;

    /// <summary>A run to reuse for each thread, by its id. Only that thread takes it, so taking needs no lock and threads write to no memory that they share.</summary>
    private StaticRun?[] _runs = [];

    /// <summary>Starts a graph.</summary>
    protected StaticGraph(string id, string file, int slots, GraphOptions options)
        : this(id, file, slots, new GraphSettings(options ?? throw new ArgumentNullException(nameof(options)))) { }

    /// <summary>Starts a graph that is nested in another.</summary>
    protected StaticGraph(string id, string file, int slots, StaticGraph outer)
        : this(id, file, slots, outer._settings) { }

    private StaticGraph(string id, string file, int slots, GraphSettings settings)
    {
        (_id, _file, _settings, _checker, Template) = (id, file, settings, new ValueChecker(settings.Options.Limits), new Slot[slots]);
        Template[GraphLayout.AbsentSlot].SetAbsent();
    }

    /// <summary>For reading typed constants from what <see cref="Bind"/> gives.</summary>
    protected ValueChecker Checker => _checker;

    internal List<GeneratedStep> Steps { get; } = [];

    internal List<GraphInput> Inputs { get; } = [];

    /// <summary>What a run's slots start as.</summary>
    internal Slot[] Template { get; }

    internal GraphContext Context => field ??= new GraphContext(_id, Steps, _settings, canOverlap: Steps.Exists(step => step.IsAsync));

    /// <summary>Compiles the same graph as a plan, from the texts that the build read. The first of <paramref name="graphs"/> is the one to compile.</summary>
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
        return parsed[0]
            .Compile(
                catalog,
                options with
                {
                    FindGraph = id => Array.Find(parsed, graph => graph.Id == id) ?? options.FindGraph?.Invoke(id),
                }
            );
    }

    internal StaticRun Rent()
    {
        (int thread, StaticRun?[] runs) = (Environment.CurrentManagedThreadId, _runs);
        return (uint)thread < (uint)runs.Length && runs[thread] is { } idle && idle.TryTake() ? idle : RentNew(thread, runs);
    }

    /// <summary>Makes the state of one run.</summary>
    protected abstract StaticRun CreateRun();

    /// <summary>Declares the next input.</summary>
    protected void AddInput(string name, NodeValue schema, bool isOptional, bool isSecret)
    {
        Inputs.Add(new GraphInput(name, schema, SchemaReader.Read(schema, static (_, _) => { }), isOptional));
        Inputs[^1].Schema.HidesValues |= isSecret;
    }

    /// <summary>Adds the next node, and returns its instance.</summary>
    protected object Add(StaticNode node)
    {
        try
        {
            Steps.Add(new GeneratedStep(node, node.Definition.CreateNode(_settings.Services)));
            return Steps[^1].Instance;
        }
        catch (Exception e)
        {
            throw Refuse(ProblemKind.CannotCreateNode, node, $" cannot be created. {e.Message}", e);
        }
    }

    /// <summary>Checks a constant of the last node, and gives it in the form that binds fastest.</summary>
    protected Slot Bind(int parameter, NodeValue value)
    {
        (GeneratedStep step, Slot slot) = (Steps[^1], Slot.Of(value));
        if (
            parameter < (step.Node.ParameterSlots?.Length - step.Node.Extras.Length ?? int.MaxValue)
            && !Accepts(step.Node.Definition, parameter, ref slot)
        )
        {
            throw Refuse(
                ProblemKind.InvalidConfig,
                step.Node,
                $": the parameter {BindingErrors.TryBind(step.Node.Definition.Descriptor, parameter, ref slot, _checker)}"
            );
        }

        slot.IsChecked = true;
        return slot;
    }

    /// <summary>Gives a graph as a constant of the last node.</summary>
    protected Slot Nest(string key, StaticGraph body, string[] outputs)
    {
        Slot slot = default;
        slot.Set<Subgraph>(new GeneratedSubgraph(body, outputs, Steps[^1], key), JsonWriters.WriteSubgraph);
        return slot;
    }

    /// <summary>Puts a constant into a slot of every run.</summary>
    protected void SetSlot(int slot, Slot constant) => Template[slot] = constant;

    /// <summary>Prepares the last node.</summary>
    protected void Prepare(NodeValue constants)
    {
        (GeneratedStep step, List<string> problems) = (Steps[^1], []);
        try
        {
            ((IPreparable)step.Instance).Prepare(
                new NodePreparation(constants, step.Node.Extras, _settings.Options.Limits, (_, message) => problems.Add(message))
            );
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

    /// <summary>Of two threads that enlarge the array at once, one loses its run and makes another the next time.</summary>
    private StaticRun RentNew(int thread, StaticRun?[] runs)
    {
        if (thread >= runs.Length)
        {
            Array.Resize(ref runs, thread * 2);
            _runs = runs;
        }

        StaticRun run = CreateRun();
        _ = run.TryTake();
        return runs[thread] = run;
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

    private GraphException Refuse(ProblemKind kind, StaticNode node, string problem, Exception? cause = null) =>
        JsonFile.Refuse(
            kind,
            Wording.OneLine($"Node {Wording.Quote(node.Id)} ({node.TypeId}){problem}"),
            _file,
            TextPosition.Start with
            {
                Line = node.Position.Line,
                Column = node.Position.Column,
            },
            cause
        );
}
