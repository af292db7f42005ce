using NodeSdk.Checking;

namespace NodeSdk.Generators.Graphs;

/// <summary>Describes one node of a graph, and how it gets its parameters.</summary>
internal sealed class StepCode(GraphNode node, NodeCode code, string name)
{
    public GraphNode Node => node;

    public NodeCode Code => code;

    /// <summary>The name that the node's generated members are named after. No other node of the graph has it.</summary>
    public string Name => name;

    /// <summary>The field that holds the instance of the node's class.</summary>
    public string InstanceField => $"_node{name}";

    /// <summary>The field that holds the node's typed outputs.</summary>
    public string OutputsField => $"_from{name}";

    /// <summary>
    /// The local with the node's outputs, and the condition that it has run. It is set only while the method that declares them is
    /// being written.
    /// </summary>
    public (string Outputs, string HasRun)? Locals { get; set; }

    /// <summary>Whether a plain call with typed values is all that the node needs.</summary>
    public bool IsDirect => ParameterSlots is null && !node.Type!.IsAsync && node.Policy.TimeoutMs is null;

    /// <summary>For each parameter, its edges in order, up to one that is certain to bring a value.</summary>
    public Candidate[][] Candidates { get; private set; } = [];

    /// <summary>For each parameter, the slot that the binder reads. It is null where the record is built from typed values.</summary>
    public int[]? ParameterSlots { get; private set; }

    /// <summary>For each parameter that has a constant and needs it in a slot, that slot.</summary>
    public Dictionary<int, int> ConstantSlots { get; } = [];

    /// <summary>The parameters whose slot is filled anew for each call, from an edge, a constant or a template.</summary>
    public HashSet<int> ChosenPerCall { get; } = [];

    /// <summary>The first slot of the node's outputs, or null if they are typed.</summary>
    public int? FirstOutputSlot { get; private set; }

    /// <summary>Returns the field that holds a parameter's constant, where that has no C# literal.</summary>
    public string ConstantField(int parameter) => $"_constant{parameter}Of{name}";

    /// <summary>Whether it may happen that no edge brings a parameter a value.</summary>
    public bool FallsBack(int parameter) => Candidates[parameter] is not [.., { IsCertain: true }];

    /// <summary>Decides whether the node's parameters and outputs are typed, and reserves slots for those that are not.</summary>
    public void AssignSlots(GraphCode graph)
    {
        ILookup<int, Source> edges = node.IncomingEdges.ToArray().ToLookup(edge => edge.Port, edge => edge.From);
        IEnumerable<int> parameters = Enumerable.Range(0, node.Parameters.Count);
        Candidates = [.. parameters.Select(i => CandidatesOf([.. edges[i]], graph))];
        FirstOutputSlot = code.IsTyped ? null : graph.AddSlots(node.Outputs.Count);
        foreach (int output in Enumerable.Range(0, code.Outputs.Length).Where(i => code.Outputs[i].HasSequence))
        {
            graph.SlotOf(new Source(node, output));
        }

        if (!code.IsTyped || !code.IsCreatable || !parameters.All(CanBeTyped))
        {
            ParameterSlots = [.. parameters.Select(i => AssignParameterSlot(i, graph))];
        }
    }

    private Candidate[] CandidatesOf(Source[] edges, GraphCode graph)
    {
        List<Candidate> candidates = [];
        for (int i = 0; i < edges.Length; i++)
        {
            // Unless the node joins any, it runs only if one edge of each port is live. So the last one may need no test for that.
            bool mustBeLive = !node.JoinsAny && i == edges.Length - 1 && !edges.Take(i).Any(graph.Liveness.MayBeAbsent);
            var candidate = new Candidate(edges[i], mustBeLive ? graph.IsPresent : from => graph.HasValue(from));
            candidates.Add(candidate);
            if (candidate.IsCertain)
            {
                break;
            }
        }

        return [.. candidates];
    }

    private bool CanBeTyped(int parameter)
    {
        bool isPlain = node.Parameters[parameter] is { SkipsWhenMissing: false, SubgraphInputs: null, Schema.HoldsSecrets: false };
        if (!isPlain || node.TemplateOf(parameter) is not null)
        {
            return false;
        }

        if (!FallsBack(parameter))
        {
            return true;
        }

        PortCode port = code.Parameters[parameter];
        return node.FallbackOf(parameter) is null ? port.AbsentIsDefault : !port.IsCopied;
    }

    private int AssignParameterSlot(int parameter, GraphCode graph)
    {
        // Without a constant, the parameter falls back on slot 0, which is always empty.
        int fallbackSlot = 0;
        if (FallsBack(parameter) && node.FallbackOf(parameter) is not null)
        {
            fallbackSlot = graph.AddSlots(1);
            ConstantSlots[parameter] = fallbackSlot;
        }

        switch (Candidates[parameter])
        {
            case [{ IsCertain: true } only]:
                return graph.SlotOf(only.From);
            case [] when node.TemplateOf(parameter) is null:
                return fallbackSlot;
            default:
                ChosenPerCall.Add(parameter);
                return graph.AddSlots(1);
        }
    }
}
