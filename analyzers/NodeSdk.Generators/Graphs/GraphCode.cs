using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Graphs;

/// <summary>
/// Decides where each value of one graph lives, and gives the C# that reads it. A value stays in its node's typed outputs
/// wherever the port that reads it has the same type, and is also put into a slot only if something else needs it.
/// </summary>
internal sealed class GraphCode
{
    private readonly Dictionary<Source, int> _slots = [];
    private readonly HashSet<GraphNode?> _feedOutputs;

    public GraphCode(CheckedGraph graph, Func<NodeType, NodeCode> codeOf, bool isNested)
    {
        (Graph, Liveness, _feedOutputs) = (
            graph,
            new Liveness(graph, hasHooks: false),
            [.. graph.Outputs.Select(output => output.From.Node)]
        );
        SlotCount = 1 + graph.Inputs.Count;
        var names = new Identifiers("InOrder");
        Steps =
        [
            .. graph.Nodes.Select(node => new StepCode(
                node,
                codeOf(node.Type!),
                names.Take(Identifiers.Pascal(node.Id) is var name && name[0] == '_' ? "N" + name : name)
            )),
        ];
        Inputs = isNested ? null : DescribeInputs();
        foreach (StepCode step in Steps)
        {
            step.Place(this);
        }
    }

    public CheckedGraph Graph { get; }

    public Liveness Liveness { get; }

    public StepCode[] Steps { get; }

    /// <summary>Null in a nested graph, whose inputs are in slots.</summary>
    public InputCode[]? Inputs { get; }

    /// <summary>Whether it, or a graph within it, has the standard node that stops a run.</summary>
    public bool CanStop { get; init; }

    public int SlotCount { get; private set; }

    public int AddSlots(int count) => (SlotCount += count) - count;

    /// <summary>The slot of a source, which is from now on filled in every run.</summary>
    public int SlotOf(Source source) =>
        source.Node is { } node && Steps[node.Index].FirstOutput is { } first && source.Port >= 0 ? first + source.Port
        : _slots.TryGetValue(source, out int slot) ? slot
        : _slots[source] = source.Node is null ? 1 + source.Port : AddSlots(1);

    public bool HasSlot(Source source) => _slots.ContainsKey(source);

    /// <summary>Whether a node's fate is recorded. After a stop, any output's node may not have run.</summary>
    public bool HasFate(GraphNode node) => Liveness.HasOutcome(node) || _feedOutputs.Contains(node);

    public PortCode? PortOf(Source source) =>
        source is { Node: { } node, Port: >= 0 } ? Steps[node.Index].Code.Outputs.ElementAtOrDefault(source.Port) : null;

    /// <summary>The type in which a source's value can be handed on as it is; null if it must go through a slot.</summary>
    public string? TypeOf(Source source) =>
        source.Node is null
            ? Inputs?[source.Port] is { IsTyped: true } input
                ? input.Type
                : null
            : Steps[source.Node.Index].Code.IsTyped && PortOf(source) is { IsCopied: false } port
                ? port.Type
                : null;

    /// <summary>The typed value of an input or of a typed node's output.</summary>
    public string ValueOf(Source source) =>
        source.Node is null
            ? Inputs![source.Port].Value
            : PortOf(source)!.Wrapper switch
            {
                Wrapper.None => MemberOf(source),
                Wrapper.BareBranch => "true",
                _ => MemberOf(source) + ".Value",
            };

    public string MemberOf(Source source) =>
        $"{Steps[source.Node!.Index].Locals?.Outputs ?? Steps[source.Node.Index].Field}.{PortOf(source)!.Member}";

    /// <summary>The value as JSON, given that there is one.</summary>
    public string JsonOf(Source source) =>
        TypeOf(source) is null ? $"Slots[{SlotOf(source)}].Find().Value"
        : source.Node is null ? Inputs![source.Port].Json
        : PortOf(source)!.ToJson(ValueOf(source));

    /// <summary>The value as a <c>NodeValue?</c>.</summary>
    public string Find(Source source, bool isAtEnd = false) =>
        HasValue(source, isAtEnd) is var hasValue && hasValue == Conditions.True
            ? JsonOf(source)
            : $"({hasValue} ? {JsonOf(source)} : default(NodeValue?))";

    public string IsLive(Source source, bool isAtEnd = false) =>
        source switch
        {
            { Node: null } => Conditions.True,
            { Port: Source.Error } => $"_fates[{source.Node.Index}] == NodeFate.Failed",
            _ => Conditions.All(
                isAtEnd || Liveness.MayBeDead(source with { Port = Source.Completed })
                    ? Steps[source.Node.Index].Locals?.HasRun ?? $"_fates[{source.Node.Index}] == NodeFate.Completed"
                    : Conditions.True,
                source.Port >= 0 && source.Node.Outputs[source.Port].IsBranch ? Test(source, "IsTaken") : Conditions.True
            ),
        };

    public string HasValue(Source source, bool isAtEnd = false) => Conditions.All(IsLive(source, isAtEnd), IsPresent(source));

    /// <summary>Whether a live edge brings a value.</summary>
    public string IsPresent(Source source) =>
        !Liveness.MayBeAbsent(source) ? Conditions.True
        : source.Node is not null ? Test(source, "HasValue")
        : Inputs?[source.Port].HasValue ?? $"Slots[{SlotOf(source)}].HasValue";

    private string Test(Source source, string property) =>
        Steps[source.Node!.Index].Code.IsTyped ? $"{MemberOf(source)}.{property}" : $"Slots[{SlotOf(source)}].HasValue";

    private InputCode[] DescribeInputs()
    {
        ILookup<int, (PortCode Code, Port Port)> fed = (
            from step in Steps
            from wire in step.Node.Wires.ToArray()
            where wire is { From.Node: null, Port: >= 0 } && wire.Port < step.Code.Parameters.Length
            select (Input: wire.From.Port, Code: step.Code.Parameters[wire.Port], Port: step.Node.Parameters[wire.Port])
        ).ToLookup(edge => edge.Input, edge => (edge.Code, edge.Port));
        ILookup<int, string?> named = (
            from node in Graph.Nodes
            from reference in Enumerable.Range(0, node.Parameters.Count).SelectMany(i => node.TemplateOf(i)?.References ?? [])
            where reference is { Root: TemplateRoot.Inputs, Path.Length: > 0 }
            select reference
        ).ToLookup(reference => reference.Source.Port, reference => reference.Path[0].Text);
        Identifiers names = GraphClassEmitter.MemberNames("Inputs");
        return
        [
            .. Graph.Inputs.Select(
                (input, i) =>
                    new InputCode(
                        input,
                        names.Take(Identifiers.Pascal(input.Name)),
                        fed[i].All(edge => CanHold(edge.Port.Schema, input.Schema, named[i])) ? [.. fed[i].Select(edge => edge.Code)] : []
                    )
            ),
        ];
    }

    /// <summary>A port's record can stand for an input only if it has each member that the graph asks for, and none that the graph forbids.</summary>
    private static bool CanHold(Schema port, Schema input, IEnumerable<string?> named) =>
        port.Shape.Properties is not { } members
        || (
            input.Required.Concat(named).All(name => name is not null && members.ContainsKey(name))
            && (input.AdditionalProperties is null || members.Keys.All(name => input.PropertyOrNull(name) is not null))
        );
}
