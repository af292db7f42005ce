using System.Globalization;

namespace NodeSdk.Generators.Tests.Graphs;

/// <summary>Random graphs over a project's own nodes, a library's public and internal ones, and the standard nodes.</summary>
public class DifferentialTests
{
    private const int Count = 150;

    private static readonly string[] Types = ["own:mix", "own:mix", "own:later", "open:mix", "open:later", "hidden:mix", "hidden:later"];
    private static readonly string[] Ports = ["value", "value", "maybe", "even", "odd", "half", "", "error"];
    private static readonly string[] Behaviours = ["fail", "failOnce", "throw", "nothing", "notFinite"];

    [Fact]
    public async Task Generated_code_gives_the_outputs_statuses_and_errors_of_the_plan()
    {
        Built built = Project(Enumerable.Range(0, Count).Select(seed => Graph(new Random(seed), depth: 0))).Build().Clean();
        List<string> endings = [];
        for (int seed = 0; seed < Count; seed++)
        {
            var graph = new GeneratedGraph(built, $"G{seed}Graph");

            // Later runs reuse the state of earlier ones, which took other branches.
            foreach (
                NodeValue inputs in NodeValue
                    .Parse("""[{ "x": 5 }, { "x": 8, "y": 3 }, { "x": -1 }, { "x": 950, "y": 0 }, { "x": 5 }]""")
                    .GetArray()
            )
            {
                (NodeValue expected, NodeValue actual) = (await graph.RunPlanAsync(inputs), await graph.RunAsync(inputs));
                Assert.True(
                    expected == actual,
                    $"Seed {seed}, {inputs}:\n{expected}\n{actual}\n{built.Project.Files[$"/shop/g{seed}.graph.json"]}"
                );
                endings.Add(actual["error"].IsNull ? "" : actual["error"]["code"].GetString());
            }
        }

        Assert.True(endings.Count(code => code == "") > Count);
        Assert.Superset(new HashSet<string>(["BAD", "INTERNAL_ERROR", "VALIDATION_ERROR", "MISSING_CONFIG"]), endings.ToHashSet());
    }

    [Fact]
    public void For_an_invalid_graph_the_build_and_the_runtime_give_the_same_codes_places_and_messages()
    {
        string[] graphs =
        [
            .. Enumerable.Range(0, Count).Select(seed => new Random(seed)).Select(random => Damage(Graph(random, depth: 0), random)),
        ];
        NodeCatalog catalog = Project([]).Load();
        string[] expected =
        [
            .. graphs
                .SelectMany((text, i) => Check(text, $"/shop/g{i}.graph.json", catalog))
                .Select(problem => problem.ToString())
                .Distinct(),
        ];
        Assert.Equal(expected.Order(), Project(graphs).Build().Diagnostics.Select(problem => problem.ToString()).Order());
        Assert.True(expected.Select(line => line.Split(' ')[2]).Distinct().Count() >= 6);
    }

    private static IReadOnlyList<GraphDiagnostic> Check(string text, string file, NodeCatalog catalog)
    {
        try
        {
            return NodeSdk.Graph.Parse(text, file).Check(catalog);
        }
        catch (GraphException e)
        {
            return e.Diagnostics;
        }
    }

    private static string Damage(string text, Random random)
    {
        int at = random.Next(text.Length);
        return text.Remove(at, 1).Insert(at, Pick(random, ["q", "é", "1", "\"", "\r\n", "😀"]));
    }

    private static TestProject Project(IEnumerable<string> graphs) =>
        new(Nodes("Shop", "own", "internal"))
        {
            Libraries =
            [
                new TestProject(Nodes("Open", "open", "public"), Nodes("Hidden", "hidden", "internal")) { Name = "Library" }
                    .Build()
                    .Clean(),
            ],
            HasStandardNodes = true,
            Files = graphs.Index().ToDictionary(graph => $"/shop/g{graph.Index}.graph.json", graph => graph.Item),
        };

    private static string Nodes(string space, string prefix, string access) =>
        $$"""
            namespace {{space}};
            {{access}} enum Behaviour { Pass, Fail, FailOnce, Throw, Nothing, NotFinite }
            {{access}} readonly record struct In([Configurable] Behaviour Behaviour, [Connectable, Configurable, Range(0, 900)] long A, [Connectable, Configurable] Optional<int> B, [Connectable, Configurable] decimal? C = 2);
            {{access}} sealed record Out(long Value, double Half, Optional<long> Maybe, Branch<int> Even = default, Branch<long> Odd = default);
            [NodeProcessor("{{prefix}}:mix", "data")]
            {{access}} sealed class Mix : INode<In, Out>
            {
                public NodeResult<Out> Process(In p, NodeContext context)
                {
                    long value = ((3 * p.A) + p.B.GetValueOrDefault(7) + (long)(p.C ?? 11) + context.Parameters.Count + context.NodePath.Length) % 1009;
                    return p.Behaviour switch
                    {
                        Behaviour.Fail => new NodeError("BAD", $"No: {context.Parameters} from {context.Config}"),
                        Behaviour.FailOnce when context.Attempt == 1 => new NodeError(NodeErrorCode.TIMEOUT, "Not yet."),
                        Behaviour.Throw => throw new InvalidOperationException("Thrown."),
                        Behaviour.Nothing => new Out(value, 0, default),
                        Behaviour.NotFinite => new Out(value, double.NaN, default),
                        _ => new Out(value, value / 2.0, Optional.Of(value), value % 2 == 0 ? Branch.Take((int)value) : default, value % 2 == 0 ? default : Branch.Take(value)),
                    };
                }
            }
            [NodeProcessor("{{prefix}}:later", "data")]
            {{access}} sealed class Later : IAsyncNode<In, Out>
            {
                public async ValueTask<NodeResult<Out>> ProcessAsync(In p, NodeContext context)
                {
                    await Task.Delay(0, context.CancellationToken);
                    await Task.Yield();
                    return new Mix().Process(p, context);
                }
            }
            """;

    private static string Pick(Random random, string[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Each node waits for the one before it, through a reference with a fallback, so that of two failures the first is always the one reported.</summary>
    private static string Graph(Random random, int depth)
    {
        List<string> nodes = [],
            edges = [],
            outputs = [];
        for (int i = 0, count = random.Next(1, depth == 0 ? 11 : 4); i < count; i++)
        {
            string Source() =>
                random.Next(-1, i) is >= 0 and int node
                    ? $"n{node}.{Pick(random, Ports)}".TrimEnd('.')
                    : Pick(random, ["inputs.x", "inputs.x", "inputs.y"]);
            string behaviour = random.Next(5) == 0 ? Pick(random, Behaviours) : "pass",
                gate = $"'after':'{{{{ nodes.{(i == 0 ? "start" : $"log{i - 1}")}.value ?? 0 }}}}'";
            string a =
                random.Next(6) > 0
                    ? random.Next(900).ToString(CultureInfo.InvariantCulture)
                    : Pick(random, ["'{{ inputs.x }}'", "'{{ inputs.y }}'", "'{{ vars.a ?? 4 }}'"]);
            string policy = Pick(
                random,
                ["", "'join':'any',", "'retry':{'maxAttempts':2,'delayMs':0},", "'timeoutMs':600000,'retry':{'delayMs':0},"]
            );
            nodes.Add(
                $"{{'id':'n{i}','type':'{Pick(random, Types)}',{policy}'config':{{'behaviour':'{behaviour}','a':{a}{Pick(random, ["", ",'b':4", ",'c':null", ",'c':1.50"])}}}}}"
            );
            nodes.Add(
                $"{{'id':'log{i}','type':'core:object','config':{{{gate},'text':'n{i} gave {{{{ nodes.n{i}.maybe ?? null }}}}','list':['{{{{ nodes.n{i}.error.message ?? 0 }}}}']}}}}".Replace(
                    random.Next(4) > 0 ? "\0" : $"n{i}.error.message",
                    $"n{i}.value"
                )
            );
            edges.Add($"{{'from':'{(i == 0 ? "start" : $"log{i - 1}")}','to':'n{i}'}}");
            edges.AddRange(
                Enumerable
                    .Range(0, random.Next(4))
                    .Select(_ => Source())
                    .Distinct()
                    .Select(from =>
                        $"{{'from':'{from}','to':'n{i}{(from.Contains('.') && !from.EndsWith("error", StringComparison.Ordinal) ? Pick(random, [".a", ".a", ".b", ".c"]) : "")}'}}"
                    )
            );
            outputs.Add($"'o{i}':'n{i}.{Pick(random, Ports[..6])}','log{i}':'log{i}.value'");
        }

        if (depth < 2 && random.Next(4) == 0)
        {
            nodes.Add(
                $"{{'id':'loop','type':'core:for-each','config':{{'items':[1,2],'x':'{{{{ nodes.log{outputs.Count - 1}.value.none ?? 6 }}}}','body':{Graph(random, depth + 1)}}}}}"
            );
            outputs.Add("'loop':'loop.results'");
        }

        return $$"""
            { 'inputs': { 'x': { 'type': 'integer', 'minimum': 0 }, 'y': { 'type': 'integer', 'optional': true, 'multipleOf': 3 } },
              'nodes': [ {'id':'start','type':'core:value','config':{'value':1} }, {{string.Join(",\n", nodes)}} ],
              'edges': [ {{string.Join(",\n", edges.Distinct())}} ], 'outputs': { {{string.Join(", ", outputs)}} } }
            """.Replace('\'', '"');
    }
}
