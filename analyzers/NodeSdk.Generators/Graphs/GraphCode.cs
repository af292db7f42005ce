using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Graphs;

/// <summary>
/// Decides where each value of one graph lives, and gives the C# that reads it. A value stays in its node's typed outputs
/// wherever the port that reads it has the same type, and is also put into a slot only if something else needs it.
/// </summary>
/// <remarks>
/// Slot 0 is always empty, and the graph's inputs follow it. Other slots are numbered in the order that they are asked for.
/// </remarks>
internal sealed class GraphCode
{
    private readonly Dictionary<Source, int> _slots = [];
    private readonly HashSet<GraphNode?> _nodesThatFeedOutputs;

    public GraphCode(CheckedGraph graph, Func<NodeType, NodeCode> codeOf, bool isNested)
    {
        Graph = graph;
        Liveness = new Liveness(graph, hasHooks: false);
        _nodesThatFeedOutputs = [.. graph.Outputs.Select(output => output.From.Node)];
        SlotCount = 1 + graph.Inputs.Count;

        var names = new Identifiers("InOrder");
        Steps = [.. graph.Nodes.Select(node => new StepCode(node, codeOf(node.Type!), names.Take(NameOf(node))))];
        Inputs = isNested ? null : InputCode.DescribeAll(graph, Steps);
        foreach (StepCode step in Steps)
        {
            step.AssignSlots(this);
        }
    }

    public CheckedGraph Graph { get; }

    public Liveness Liveness { get; }

    public StepCode[] Steps { get; }

    /// <summary>The members of the graph's <c>Inputs</c> record. It is null in a nested graph, whose inputs are in slots.</summary>
    public InputCode[]? Inputs { get; }

    /// <summary>Whether the outermost graph, or any graph within it, has the standard node that stops a run.</summary>
    public bool CanStop { get; init; }

    public int SlotCount { get; private set; }

    /// <summary>Reserves consecutive slots, and returns the first.</summary>
    public int AddSlots(int count)
    {
        int first = SlotCount;
        SlotCount += count;
        return first;
    }

    /// <summary>Returns the slot of a source, and gives it one if it has none. Every run then fills that slot.</summary>
    public int SlotOf(Source source)
    {
        if (source is { Node: not null, Port: >= 0 } && StepOf(source).FirstOutputSlot is { } first)
        {
            return first + source.Port;
        }

        if (!_slots.TryGetValue(source, out int slot))
        {
            slot = source.Node is null ? 1 + source.Port : AddSlots(1);
            _slots[source] = slot;
        }

        return slot;
    }

    public bool HasSlot(Source source) => _slots.ContainsKey(source);

    /// <summary>Whether a run records how a node ended. It does for every node that feeds an output, since a stop may skip any.</summary>
    public bool RecordsOutcome(GraphNode node) => Liveness.HasOutcome(node) || _nodesThatFeedOutputs.Contains(node);

    /// <summary>Returns the step of a source that is one of a node's ports.</summary>
    public StepCode StepOf(Source source) => Steps[source.Node!.Index];

    /// <summary>Returns the declared output that a source names, or null if it names something else.</summary>
    public PortCode? PortOf(Source source) =>
        source is { Node: not null, Port: >= 0 } ? StepOf(source).Code.Outputs.ElementAtOrDefault(source.Port) : null;

    /// <summary>Returns the type in which a source's value can be handed on as it is, or null if it must go through a slot.</summary>
    public string? TypeOf(Source source)
    {
        if (source.Node is null)
        {
            return Inputs?[source.Port] is { IsTyped: true } input ? input.Type : null;
        }

        return StepOf(source).Code.IsTyped && PortOf(source) is { IsCopied: false } port ? port.Type : null;
    }

    /// <summary>Returns the expression for the typed value of an input, or of a typed node's output.</summary>
    public string ValueOf(Source source)
    {
        if (source.Node is null)
        {
            return Inputs![source.Port].Value;
        }

        return PortOf(source)!.Wrapper switch
        {
            Wrapper.None => MemberOf(source),
            Wrapper.BareBranch => "true",
            _ => MemberOf(source) + ".Value",
        };
    }

    /// <summary>Returns the expression for a source's value as JSON. It may be evaluated only if there is a value.</summary>
    public string JsonOf(Source source)
    {
        if (TypeOf(source) is null)
        {
            return $"Slots[{SlotOf(source)}].Find().Value";
        }

        return source.Node is null ? Inputs![source.Port].Json : PortOf(source)!.ToJson(ValueOf(source));
    }

    /// <summary>Returns the expression for a source's value as a <c>NodeValue?</c>, which is null if there is none.</summary>
    public string JsonOrNullOf(Source source)
    {
        string hasValue = HasValue(source);
        return hasValue == Conditions.True ? JsonOf(source) : $"({hasValue} ? {JsonOf(source)} : default(NodeValue?))";
    }

    /// <summary>Returns the condition that an edge from a source is live. At the end of a run, a stop may have skipped any node.</summary>
    public string IsLive(Source source, bool isAtEnd = false)
    {
        if (source.Node is not { } node)
        {
            return Conditions.True;
        }

        if (source.Port == Source.Error)
        {
            return $"_outcomes[{node.Index}] == NodeFate.Failed";
        }

        bool mayNotHaveRun = isAtEnd || Liveness.MayBeDead(source with { Port = Source.Completed });
        bool isBranch = source.Port >= 0 && node.Outputs[source.Port].IsBranch;
        string hasRun = StepOf(source).Locals?.HasRun ?? $"_outcomes[{node.Index}] == NodeFate.Completed";
        return Conditions.All(mayNotHaveRun ? hasRun : Conditions.True, isBranch ? TestOutput(source, "IsTaken") : Conditions.True);
    }

    /// <summary>Returns the condition that an edge from a source is live and brings a value.</summary>
    public string HasValue(Source source, bool isAtEnd = false) => Conditions.All(IsLive(source, isAtEnd), IsPresent(source));

    /// <summary>Returns the condition that an edge brings a value, given that it is live.</summary>
    public string IsPresent(Source source)
    {
        if (!Liveness.MayBeAbsent(source))
        {
            return Conditions.True;
        }

        if (source.Node is not null)
        {
            return TestOutput(source, "HasValue");
        }

        return Inputs?[source.Port].HasValue ?? $"Slots[{SlotOf(source)}].HasValue";
    }

    private static string NameOf(GraphNode node)
    {
        string name = Identifiers.Pascal(node.Id);
        return name[0] == '_' ? "N" + name : name;
    }

    private string MemberOf(Source source)
    {
        StepCode step = StepOf(source);
        return $"{step.Locals?.Outputs ?? step.OutputsField}.{PortOf(source)!.Member}";
    }

    private string TestOutput(Source source, string property) =>
        StepOf(source).Code.IsTyped ? $"{MemberOf(source)}.{property}" : $"Slots[{SlotOf(source)}].HasValue";
}
