namespace NodeSdk.Tests.Properties;

/// <summary>What a node of a random graph does when it is called.</summary>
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
            _ when value % 2 == 0 => new Outputs(Optional.Of(value), Even: Branch.Take(value)),
            _ => new Outputs(Optional.Of(value), Odd: Branch.Take(value)),
        };
    }
}

/// <summary>Does the same as <see cref="Mix"/>, after a delay.</summary>
[NodeProcessor("test:mix-later", NodeCategory.Helpers)]
public sealed class MixLater(Script script) : IAsyncNode<Mix.Parameters, Mix.Outputs>
{
    public async ValueTask<NodeResult<Mix.Outputs>> ProcessAsync(Mix.Parameters p, NodeContext context)
    {
        await Task.Delay(p.Delay, context.CancellationToken);
        return new Mix(script).Process(p, context);
    }
}

/// <summary>An edge of a random graph, as its target sees it.</summary>
/// <param name="Node">The source; -1 for the graph's inputs.</param>
/// <param name="Port">Its port; empty for "completed".</param>
/// <param name="Into">The target's parameter; empty for "may run".</param>
internal sealed record RandomEdge(int Node, string Port, string Into)
{
    public string From => (Node < 0 ? "inputs" : $"n{Node}") + (Port == "" ? "" : $".{Port}");

    /// <summary>Writes the edge in the notation of <see cref="GraphText"/>.</summary>
    public string To(int target) => Into == "" ? $"{From}>n{target}" : $"{From}>n{target}.{Into}";
}

/// <summary>A node of a random graph, with the edges that end at it.</summary>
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
        int count = random.Next(1, 13);
        List<RandomNode> nodes = [];
        while (nodes.Count < count)
        {
            nodes.Add(NextNode(random, nodes));
        }

        Nodes = nodes;
        int[] order = [.. Enumerable.Range(0, nodes.Count)];
        random.Shuffle(order);
        Text = GraphText(
            string.Join(",", order.Select(Describe)),
            string.Join(" ", order.SelectMany(i => nodes[i].Edges.Select(edge => edge.To(i)))),
            string.Join(" ", order.Select(i => $"value{i}=n{i}.value even{i}=n{i}.even")),
            "'x':{'type':'integer'},'absent':{'type':'integer','optional':true}"
        );
    }

    public IReadOnlyList<RandomNode> Nodes { get; }

    public string Text { get; }

    private static RandomNode NextNode(Random random, List<RandomNode> earlier)
    {
        int edgeCount = random.Next(4);

        // Most failures are caught, so that most runs go on to the end.
        bool catchesPrevious = earlier is [.., { Behaviour: Behaviour.Fail or Behaviour.Throw }] && random.Next(5) > 0;
        bool isAsync = random.Next(3) == 0;
        Behaviour behaviour = random.Next(4) == 0 ? (Behaviour)random.Next(1, 5) : Behaviour.Pass;
        int delay = random.Next(3);
        bool joinsAny = random.Next(3) == 0;
        bool retries = random.Next(4) > 0;
        long? configuredB = random.Next(2) == 0 ? random.Next(100) : null;

        List<RandomEdge> edges = [];
        for (int i = 0; i < edgeCount; i++)
        {
            edges.Add(NextEdge(random, earlier.Count));
        }

        if (catchesPrevious)
        {
            edges.Add(new RandomEdge(earlier.Count - 1, "error", ""));
        }

        return new RandomNode(isAsync, behaviour, delay, joinsAny, retries, configuredB, [.. edges.Distinct()]);
    }

    private static RandomEdge NextEdge(Random random, int earlierCount)
    {
        int source = random.Next(-1, earlierCount);
        string port = source < 0 ? NextInput(random) : Ports[random.Next(Ports.Length)];
        if (port is "" or "error" || random.Next(6) == 0)
        {
            return new RandomEdge(source, port, Into: "");
        }

        return new RandomEdge(source, port, Into: random.Next(2) == 0 ? "a" : "b");
    }

    private static string NextInput(Random random) => random.Next(3) == 0 ? "absent" : "x";

    private string Describe(int index)
    {
        RandomNode node = Nodes[index];
        string behaviour = System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(node.Behaviour.ToString());
        string type = node.IsAsync ? "test:mix-later" : "test:mix";
        string join = node.JoinsAny ? "any" : "all";
        string retry = node.Retries ? "'retry':{'maxAttempts':2,'delayMs':0}," : "";
        string b = node.ConfiguredB is { } value ? $",'b':{value}" : "";
        string config = $"{{'behaviour':'{behaviour}','delay':{node.Delay}{b}}}";
        return $"{{'id':'n{index}','type':'{type}','join':'{join}',{retry}'config':{config}}}";
    }
}
