using NodeSdk.Checking;
using NodeSdk.CompilerServices;

namespace NodeSdk.Planning;

/// <summary>
/// Gives every value of a checked graph a slot. It works out which edges can be dead or empty, so that a run tests
/// only those: a node whose edges always carry values reads its sources' slots directly.
/// </summary>
internal sealed class SlotPlanner(CheckedGraph graph, NodeCatalog catalog, GraphLimits limits, Problems problems)
{
    private readonly StepLayout[] _steps = new StepLayout[graph.Nodes.Count];
    private readonly ConstantBinder _constants = new(limits, problems);

    /// <summary>For each node, how often its mutable outputs may be read.</summary>
    private readonly int[] _mutableReads = new int[graph.Nodes.Count];

    // The parts of the gate being planned, and the edges into each of its ports; the last stands for the control edges.
    private readonly List<int> _mustBeLive = [];
    private readonly List<int[]> _oneMustBeLive = [];
    private readonly List<Gate.Choice> _choices = [];
    private readonly List<List<Source>> _edgesByPort = [];

    private Slot[] _slots = [];
    private int _slotCount;

    public GraphLayout LayOut()
    {
        int capacity = GraphLayout.FirstInputSlot + graph.Inputs.Count;
        foreach (GraphNode node in graph.Nodes)
        {
            _steps[node.Index] = new StepLayout(node, catalog.DescriptorOf(node.Type!));
            capacity += node.Type!.Outputs.All.Length + node.Config.Members.Length;
            foreach (Wire wire in node.Wires)
            {
                NoteRead(wire.From, times: node.Policy.MaxAttempts > 1 ? 2 : 1);
            }
        }

        graph.Outputs.ForEach(output => NoteRead(output.From, times: 1));
        _slots = new Slot[capacity];
        AddSlots(GraphLayout.FirstInputSlot + graph.Inputs.Count);
        graph.Nodes.ForEach(Place);
        Array.Resize(ref _slots, _slotCount);
        return new GraphLayout(_slots, _steps, [.. graph.Inputs], [.. graph.Outputs.Select(o => o.Name)], [.. graph.Outputs.Select(o => SlotOf(o.From))]);
    }

    private void NoteRead(Source source, int times)
    {
        if (source is { Node: { } node, Port: < 0 })
        {
            // Any number but 0 marks the slots as wanted; Place gives them their real one.
            _steps[node.Index].OutcomeSlots = -1;
            _steps[node.Index].HasErrorEdge |= source.Port == Source.Error;
        }
        else if (source.Node is { } owner && owner.Type!.Outputs.All[source.Port].IsMutable)
        {
            _mutableReads[owner.Index] += times;
        }
    }

    private void Place(GraphNode node)
    {
        StepLayout step = _steps[node.Index];
        int parameterCount = node.Type!.Parameters.All.Length;
        GroupEdges(node, parameterCount);
        step.ParameterSlots = new int[parameterCount];
        for (int i = 0; i < parameterCount; i++)
        {
            step.ParameterSlots[i] = PlaceParameter(node, step, i);
        }

        step.Gate = PlanGate(node, parameterCount);

        // Two outputs may hold the same object, so one is handed over uncopied only if no other is read either.
        step.FirstOutput = AddSlots(node.Type.Outputs.All.Length, isExclusive: _mutableReads[node.Index] == 1);
        step.OutcomeSlots = step.OutcomeSlots == 0 ? 0 : AddSlots(2);
    }

    private void GroupEdges(GraphNode node, int parameterCount)
    {
        _edgesByPort.ForEach(edges => edges.Clear());
        while (_edgesByPort.Count <= parameterCount)
        {
            _edgesByPort.Add([]);
        }

        foreach (Wire wire in node.Wires)
        {
            _edgesByPort[wire.Port == Wire.Control ? parameterCount : wire.Port].Add(wire.From);
        }
    }

    private int PlaceParameter(GraphNode node, StepLayout step, int index)
    {
        List<Source> edges = _edgesByPort[index];
        bool needsNoFallback = edges is [Source only] && !MayBeAbsent(only) && !(node.JoinsAny && MayBeDead(only));
        Slot? constant = _constants.Bind(node, step.Descriptor, index);
        if (needsNoFallback || (edges.Count == 1 && constant is null))
        {
            return SlotOf(edges[0]);
        }

        int fallback = constant is { } value ? AddSlot(value) : GraphLayout.AbsentSlot;
        if (edges.Count == 0)
        {
            return fallback;
        }

        _choices.Add(new Gate.Choice(AddSlots(1), [.. edges.Select(SlotOf), fallback]));
        return _choices[^1].Target;
    }

    private Gate? PlanGate(GraphNode node, int parameterCount)
    {
        if (node.JoinsAny)
        {
            RequireOneLive([.. _edgesByPort.SelectMany(edges => edges)]);
        }

        for (int port = 0; port <= parameterCount && !node.JoinsAny; port++)
        {
            RequireOneLive(_edgesByPort[port]);
        }

        Gate? gate = _mustBeLive.Count + _oneMustBeLive.Count + _choices.Count == 0 ? null : new Gate([.. _mustBeLive], [.. _oneMustBeLive], [.. _choices]);
        _mustBeLive.Clear();
        _oneMustBeLive.Clear();
        _choices.Clear();
        return gate;
    }

    private void RequireOneLive(List<Source> edges)
    {
        foreach (Source edge in edges)
        {
            if (!MayBeDead(edge))
            {
                return;
            }
        }

        if (edges.Count == 1)
        {
            _mustBeLive.Add(SlotOf(edges[0]));
        }
        else if (edges.Count > 1)
        {
            _oneMustBeLive.Add([.. edges.Select(SlotOf)]);
        }
    }

    /// <summary>A failure with no error edge ends the run, so it leaves no dead edge for anything to see.</summary>
    private bool MayBeDead(Source source) =>
        source.Node is { } node
        && (_steps[node.Index] is { HasErrorEdge: true } or { Gate.CanClose: true } || (source.Port >= 0 && node.Type!.Outputs.All[source.Port].IsBranch));

    private bool MayBeAbsent(Source source) => source.Node is { } node
        ? source.Port >= 0 && node.Type!.Outputs.All[source.Port] is { IsRequired: false, IsBranch: false }
        : graph.Inputs[source.Port] is { IsOptional: true, Schema.Default: null };

    private int SlotOf(Source source) => source switch
    {
        { Node: null } => GraphLayout.FirstInputSlot + source.Port,
        { Port: Source.Completed } => _steps[source.Node.Index].OutcomeSlots,
        { Port: Source.Error } => _steps[source.Node.Index].OutcomeSlots + 1,
        _ => _steps[source.Node.Index].FirstOutput + source.Port,
    };

    private int AddSlot(Slot slot)
    {
        if (_slotCount == _slots.Length)
        {
            Array.Resize(ref _slots, _slotCount * 2);
        }

        _slots[_slotCount] = slot;
        return _slotCount++;
    }

    private int AddSlots(int count, bool isExclusive = false)
    {
        var absent = new Slot { IsExclusive = isExclusive };
        absent.SetAbsent();
        for (int i = 0; i < count; i++)
        {
            AddSlot(absent);
        }

        return _slotCount - count;
    }
}
