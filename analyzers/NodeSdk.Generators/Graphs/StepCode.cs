using NodeSdk.Checking;

namespace NodeSdk.Generators.Graphs;

/// <summary>One way for a parameter to get its value: from <paramref name="From"/>, if the condition that <paramref name="Test"/> gives holds.</summary>
internal readonly record struct Candidate(Source From, Func<Source, string> Test)
{
    public bool IsSure { get; } = Test(From) == Conditions.True;

    /// <summary>The condition, in terms of the locals that are in scope now.</summary>
    public string When => Test(From);
}

/// <summary>One node of a graph, and how it gets its parameters.</summary>
internal sealed class StepCode(GraphNode node, NodeCode code, string name)
{
    public GraphNode Node => node;

    public NodeCode Code => code;

    /// <summary>What its members are named after. No other node of the graph has it.</summary>
    public string Name => name;

    /// <summary>The field that holds its typed outputs.</summary>
    public string Field => $"_from{name}";

    /// <summary>While the part of the body that calls it is being written: the local with its outputs, and the condition that it has run.</summary>
    public (string Outputs, string HasRun)? Locals { get; set; }

    /// <summary>Whether all it needs is a plain call with typed values.</summary>
    public bool IsDirect => ParameterSlots is null && !node.Type!.IsAsync && node.Policy.TimeoutMs is null;

    /// <summary>For each parameter, its edges in order, up to one that is sure to bring a value.</summary>
    public Candidate[][] Candidates { get; private set; } = [];

    /// <summary>For each parameter, the slot that the binder reads. Null where the record is built from typed values.</summary>
    public int[]? ParameterSlots { get; private set; }

    /// <summary>For each parameter that has a constant and needs it in a slot, that slot.</summary>
    public Dictionary<int, int> ConstantSlots { get; } = [];

    /// <summary>The parameters whose slot is filled anew for each call.</summary>
    public HashSet<int> Chosen { get; } = [];

    /// <summary>The first slot of its outputs, where they are not typed.</summary>
    public int? FirstOutput { get; private set; }

    /// <summary>Whether it may happen that no edge brings a parameter a value.</summary>
    public bool FallsBack(int parameter) => Candidates[parameter] is not [.., { IsSure: true }];

    public void Place(GraphCode graph)
    {
        ILookup<int, Source> edges = node.Wires.ToArray().ToLookup(wire => wire.Port, wire => wire.From);
        Candidates = [.. Enumerable.Range(0, node.Parameters.Count).Select(i => CandidatesOf([.. edges[i]], graph))];
        FirstOutput = code.IsTyped ? null : graph.AddSlots(node.Outputs.Count);
        if (!code.IsTyped || !code.IsCreatable || !Enumerable.Range(0, node.Parameters.Count).All(CanBeTyped))
        {
            ParameterSlots = [.. Enumerable.Range(0, node.Parameters.Count).Select(i => PlaceParameter(i, graph))];
        }
    }

    /// <summary>Unless the node joins any, it runs only if one edge of each port is live, which spares the last its test.</summary>
    private Candidate[] CandidatesOf(Source[] edges, GraphCode graph)
    {
        List<Candidate> candidates = [];
        for (int i = 0; i < edges.Length && candidates is not [.., { IsSure: true }]; i++)
        {
            bool mustBeLive = !node.JoinsAny && i == edges.Length - 1 && !edges.Take(i).Any(graph.Liveness.MayBeAbsent);
            candidates.Add(new Candidate(edges[i], mustBeLive ? graph.IsPresent : from => graph.HasValue(from)));
        }

        return [.. candidates];
    }

    private bool CanBeTyped(int parameter) =>
        node.Parameters[parameter] is { SkipsWhenMissing: false, SubgraphInputs: null, Schema.HoldsSecrets: false }
        && node.TemplateOf(parameter) is null
        && (
            !FallsBack(parameter)
            || (node.FallbackOf(parameter) is null ? code.Parameters[parameter].AbsentIsDefault : !code.Parameters[parameter].IsCopied)
        );

    private int PlaceParameter(int parameter, GraphCode graph)
    {
        int constant = FallsBack(parameter) && node.FallbackOf(parameter) is not null ? ConstantSlots[parameter] = graph.AddSlots(1) : 0;
        switch (Candidates[parameter])
        {
            case [{ IsSure: true } only]:
                return graph.SlotOf(only.From);
            case [] when node.TemplateOf(parameter) is null:
                return constant;
            default:
                Chosen.Add(parameter);
                return graph.AddSlots(1);
        }
    }
}
