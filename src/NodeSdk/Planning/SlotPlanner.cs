using NodeSdk.Checking;
using NodeSdk.CompilerServices;

namespace NodeSdk.Planning;

/// <summary>
/// Gives every value of a checked graph a slot. A parameter with one source that always has a value reads that source's slot directly.
/// </summary>
internal sealed class SlotPlanner(CheckedGraph graph, GraphCompiler compiler)
{
    private readonly GraphLayout _layout = new(graph);
    private readonly Liveness _liveness = new(graph, hasHooks: compiler.Options.Hooks is not null);
    private readonly ConstantBinder _constants = new(compiler, graph.Problems);

    // The choices of the gate being planned, and the edges into each of its parameters.
    private readonly List<Gate.Choice> _choices = [];
    private readonly List<List<Source>> _edgesByPort = [];

    private Slot[] _slots = [];
    private int _slotCount;

    public GraphLayout LayOut()
    {
        int firstNodeSlot = GraphLayout.FirstInputSlot + graph.Inputs.Count;
        int estimatedNodeSlots = graph.Nodes.Sum(node => node.Outputs.Count + node.Config.Members.Length);
        _slots = new Slot[firstNodeSlot + estimatedNodeSlots];
        AddSlots(firstNodeSlot);

        ILookup<GraphNode?, SecretSource> secrets = graph.Secrets.ToLookup(secret => secret.From.Source.Node);
        foreach (GraphNode node in graph.Nodes)
        {
            var step = new StepLayout(node, compiler.Catalog.DescriptorOf(node.Type!))
            {
                Secrets = secrets.Count == 0 ? [] : [.. secrets[node]],
            };
            _layout.Steps[node.Index] = step;
            Place(step);
        }

        Array.Resize(ref _slots, _slotCount);
        _layout.InitialSlots = _slots;
        _layout.OutputSlots = [.. graph.Outputs.Select(output => _layout.SlotOf(output.From))];
        return _layout;
    }

    /// <summary>Assigns the slots of a node's parameters, outputs and outcome, and builds its gate if it needs one.</summary>
    private void Place(StepLayout step)
    {
        GraphNode node = step.Node;
        GroupEdges(node);
        step.ParameterSlots = new int[node.Parameters.Count];
        for (int i = 0; i < node.Parameters.Count; i++)
        {
            step.ParameterSlots[i] = PlaceParameter(step, i);
            step.HasSpecialParameters |=
                node.TemplateOf(i) is not null || node.Parameters[i] is { SkipsWhenMissing: true } or { Schema.HoldsSecrets: true };
        }

        Source[][] conditions = _liveness.ConditionsOf(node);
        if (conditions.Length + _choices.Count > 0)
        {
            step.Gate = new Gate([.. conditions.Select(group => Array.ConvertAll(group, _layout.SlotOf))], [.. _choices]);
            _choices.Clear();
        }

        step.FirstOutput = AddSlots(node.Outputs.Count);
        step.OutcomeSlots = _liveness.HasOutcome(node) ? AddSlots(2) : 0;
        step.HasErrorEdge = _liveness.HasErrorEdge(node);
        step.IsOnlyGated = step.Gate is not null && step.HasSimpleCall;
    }

    private void GroupEdges(GraphNode node)
    {
        for (int i = 0; i < node.Parameters.Count; i++)
        {
            if (i == _edgesByPort.Count)
            {
                _edgesByPort.Add([]);
            }

            _edgesByPort[i].Clear();
        }

        foreach (IncomingEdge edge in node.IncomingEdges)
        {
            if (edge.Port >= 0)
            {
                _edgesByPort[edge.Port].Add(edge.From);
            }
        }
    }

    /// <summary>Returns the slot that a parameter reads.</summary>
    private int PlaceParameter(StepLayout step, int index)
    {
        GraphNode node = step.Node;
        List<Source> edges = _edgesByPort[index];
        Slot? constant = _constants.Bind(node, step.Descriptor, index);

        // A template or a hook writes to the parameter's slot, which must then be its own.
        bool isWritten = node.TemplateOf(index) is not null || compiler.Options.Hooks?.BeforeNode is not null;
        if (!isWritten && edges is [Source only] && (constant is null || !MayRunWithoutValue(node, only)))
        {
            return _layout.SlotOf(only);
        }

        int fallback = constant is { } value ? AddSlot(value) : GraphLayout.AbsentSlot;
        if (!isWritten && edges.Count == 0)
        {
            return fallback;
        }

        _choices.Add(new Gate.Choice(AddSlots(1), [.. edges.Select(_layout.SlotOf), fallback]));
        return _choices[^1].Target;
    }

    /// <summary>Whether a node can run although the edge from <paramref name="source"/> brings no value.</summary>
    private bool MayRunWithoutValue(GraphNode node, Source source) =>
        _liveness.MayBeAbsent(source) || (node.JoinsAny && _liveness.MayBeDead(source));

    private int AddSlot(Slot slot)
    {
        if (_slotCount == _slots.Length)
        {
            Array.Resize(ref _slots, _slotCount * 2);
        }

        _slots[_slotCount] = slot;
        return _slotCount++;
    }

    /// <summary>Adds slots that are absent, and returns the index of the first.</summary>
    private int AddSlots(int count)
    {
        Slot absent = default;
        absent.SetAbsent();
        for (int i = 0; i < count; i++)
        {
            AddSlot(absent);
        }

        return _slotCount - count;
    }
}
