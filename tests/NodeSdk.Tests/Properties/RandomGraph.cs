namespace NodeSdk.Tests.Properties;

public enum Behaviour
{
    Pass,
    Fail,
    FailOnce,
    Throw,
    GiveNothing,
}

/// <summary>Mixes its inputs into a number, and takes a branch by whether that is even.</summary>
[NodeProcessor("test:mix", NodeCategory.Helpers)]
public sealed class Mix(Script script) : INode<Mix.Parameters, Mix.Outputs>
{
    public readonly record struct Parameters(
        [Configurable] Behaviour Behaviour,
        [Configurable] int Delay,
        [Connectable, Configurable] long A = 1,
        [Connectable, Configurable] long B = 2
    );

    public readonly record struct Outputs(Optional<long> Value, Branch<long> Even = default, Branch<long> Odd = default);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        if (script.Interrupt(context) is { } interruption)
        {
            return interruption;
        }

        long value = ((3 * p.A) + p.B + p.Delay) % 1009;
        return p.Behaviour switch
        {
            Behaviour.Fail => new NodeError("BAD", "No."),
            Behaviour.FailOnce when context.Attempt == 1 => new NodeError(NodeErrorCode.TIMEOUT, "Not yet."),
            Behaviour.Throw => throw new InvalidOperationException("Thrown."),
            Behaviour.GiveNothing => new Outputs(default),
            _ => value % 2 == 0
                ? new Outputs(Optional.Of(value), Even: Branch.Take(value))
                : new Outputs(Optional.Of(value), Odd: Branch.Take(value)),
        };
    }
}

[NodeProcessor("test:mix-later", NodeCategory.Helpers)]
public sealed class MixLater(Script script) : IAsyncNode<Mix.Parameters, Mix.Outputs>
{
    public async ValueTask<NodeResult<Mix.Outputs>> ProcessAsync(Mix.Parameters p, NodeContext context)
    {
        await Task.Delay(p.Delay, context.CancellationToken);
        return new Mix(script).Process(p, context);
    }
}

/// <param name="Node">The source; -1 for the graph's inputs.</param>
/// <param name="Port">Its port; empty for "completed".</param>
/// <param name="Into">The target's parameter; empty for "may run".</param>
internal sealed record RandomEdge(int Node, string Port, string Into)
{
    public string From => (Node < 0 ? "inputs" : $"n{Node}") + (Port == "" ? "" : $".{Port}");
}

internal sealed record RandomNode(
    bool IsAsync,
    Behaviour Behaviour,
    int Delay,
    bool JoinsAny,
    bool Retries,
    long? ConfiguredB,
    RandomEdge[] Edges
);

/// <summary>A graph of branches, joins, errors, retries and delays, made from a seed. Each node's edges come from earlier nodes.</summary>
internal sealed class RandomGraph
{
    public const string Inputs = "{'x':5}";

    private static readonly string[] Ports = ["value", "value", "value", "even", "odd", "", "error"];

    public RandomGraph(int seed)
    {
        var random = new Random(seed);
        List<RandomNode> nodes = [];
        for (int count = random.Next(1, 13); nodes.Count < count; )
        {
            IEnumerable<RandomEdge> edges = Enumerable.Range(0, random.Next(4)).Select(_ => Edge(random, nodes.Count));

            // Most failures are caught, so that most runs go on to the end.
            RandomEdge[] rescue =
                nodes is [.., { Behaviour: Behaviour.Fail or Behaviour.Throw }] && random.Next(5) > 0
                    ? [new(nodes.Count - 1, "error", "")]
                    : [];
            nodes.Add(
                new RandomNode(
                    random.Next(3) == 0,
                    random.Next(4) == 0 ? (Behaviour)random.Next(1, 5) : Behaviour.Pass,
                    random.Next(3),
                    random.Next(3) == 0,
                    random.Next(4) > 0,
                    random.Next(2) == 0 ? random.Next(100) : null,
                    [.. edges.Concat(rescue).Distinct()]
                )
            );
        }

        Nodes = nodes;
        int[] order = [.. Enumerable.Range(0, nodes.Count)];
        random.Shuffle(order);
        Text = GraphText(
            string.Join(",", order.Select(Describe)),
            string.Join(
                " ",
                order.SelectMany(i => nodes[i].Edges.Select(edge => $"{edge.From}>n{i}{(edge.Into == "" ? "" : ".")}{edge.Into}"))
            ),
            string.Join(" ", order.Select(i => $"value{i}=n{i}.value even{i}=n{i}.even")),
            "'x':{'type':'integer'},'absent':{'type':'integer','optional':true}"
        );
    }

    public IReadOnlyList<RandomNode> Nodes { get; }

    public string Text { get; }

    private static RandomEdge Edge(Random random, int count)
    {
        int source = random.Next(-1, count);
        string port =
            source < 0
                ? random.Next(3) == 0
                    ? "absent"
                    : "x"
                : Ports[random.Next(Ports.Length)];
        return new RandomEdge(
            source,
            port,
            port is "" or "error" || random.Next(6) == 0 ? ""
                : random.Next(2) == 0 ? "a"
                : "b"
        );
    }

    private string Describe(int index)
    {
        RandomNode node = Nodes[index];
        string behaviour = System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(node.Behaviour.ToString());
        return $"{{'id':'n{index}','type':'test:mix{(node.IsAsync ? "-later" : "")}','join':'{(node.JoinsAny ? "any" : "all")}',{(node.Retries ? "'retry':{'maxAttempts':2,'delayMs':0}," : "")}"
            + $"'config':{{'behaviour':'{behaviour}','delay':{node.Delay}{(node.ConfiguredB is { } b ? $",'b':{b}" : "")}}}}}";
    }
}
