namespace NodeSdk.Generators.Tests.Graphs;

/// <summary>
/// Compares generated and loaded graphs on random graphs. These use a project's own nodes, a library's public and internal ones, and the
/// standard nodes.
/// </summary>
[Trait("Speed", "Slow")]
public class DifferentialTests
{
    private const int Count = 150;

    /// <summary>The inputs of each graph's runs. Later runs reuse the state of earlier ones, which took other branches.</summary>
    private static readonly NodeValue Runs = NodeValue.Parse(
        """[{ "x": 5 }, { "x": 8, "y": 3 }, { "x": -1 }, { "x": 950, "y": 0 }, { "x": 5 }]"""
    );

    [Fact]
    public async Task Generated_code_gives_the_outputs_statuses_and_errors_of_the_loaded_graph()
    {
        Built built = Project(Enumerable.Range(0, Count).Select(seed => RandomGraph.Create(new Random(seed)))).BuildClean();
        List<string> endings = [];
        for (int seed = 0; seed < Count; seed++)
        {
            var graph = new GeneratedGraph(built, $"G{seed}Graph");
            string text = built.Project.Files[$"/shop/g{seed}.graph.json"];
            foreach (NodeValue inputs in Runs.GetArray())
            {
                NodeValue expected = await graph.RunLoadedAsync(inputs);
                NodeValue actual = await graph.RunAsync(inputs);
                Assert.True(expected == actual, $"Seed {seed}, {inputs}:\n{expected}\n{actual}\n{text}");
                endings.Add(actual["error"].IsNull ? "" : actual["error"]["code"].GetString());
            }
        }

        Assert.True(endings.Count(code => code == "") > Count);
        Assert.Superset(new HashSet<string>(["BAD", "INTERNAL_ERROR", "VALIDATION_ERROR", "MISSING_CONFIG"]), endings.ToHashSet());
    }

    [Fact]
    public void For_an_invalid_graph_the_build_and_the_runtime_give_the_same_codes_places_and_messages()
    {
        string[] graphs = [.. Enumerable.Range(0, Count).Select(seed => RandomGraph.CreateDamaged(new Random(seed)))];
        NodeCatalog catalog = Project([]).Load();
        IEnumerable<GraphDiagnostic> atRunTime = graphs.SelectMany((text, i) => Check(text, $"/shop/g{i}.graph.json", catalog));
        string[] expected = [.. atRunTime.Select(problem => problem.ToString()).Distinct()];

        Assert.Equal(expected.Order(), Project(graphs).Build().Diagnostics.Select(problem => problem.ToString()).Order());
        Assert.True(expected.Select(line => line.Split(' ')[2]).Distinct().Count() >= 6);
    }

    private static IReadOnlyList<GraphDiagnostic> Check(string text, string file, NodeCatalog catalog)
    {
        try
        {
            return Graph.Parse(text, file).Check(catalog);
        }
        catch (GraphException e)
        {
            return e.Diagnostics;
        }
    }

    private static TestProject Project(IEnumerable<string> graphs) =>
        new(Nodes("Shop", "own", "internal"))
        {
            Libraries =
            [
                new TestProject(Nodes("Open", "open", "public"), Nodes("Hidden", "hidden", "internal")) { Name = "Library" }.BuildClean(),
            ],
            HasStandardNodes = true,
            Files = graphs.Index().ToDictionary(graph => $"/shop/g{graph.Index}.graph.json", graph => graph.Item),
        };

    private static string Nodes(string space, string prefix, string access) =>
        $$"""
            namespace {{space}};
            {{access}} enum Behaviour { Pass, Fail, FailOnce, Throw, Nothing, NotFinite }
            {{access}} readonly record struct In(
                [Configurable] Behaviour Behaviour,
                [Connectable, Configurable, Range(0, 900)] long A,
                [Connectable, Configurable] Optional<int> B,
                [Connectable, Configurable] decimal? C = 2);
            {{access}} sealed record Out(
                long Value, double Half, Optional<long> Maybe, Branch<int> Even = default, Branch<long> Odd = default);
            [NodeProcessor("{{prefix}}:mix", "data")]
            {{access}} sealed class Mix : INode<In, Out>
            {
                public NodeResult<Out> Process(In p, NodeContext context)
                {
                    long sum = (3 * p.A) + p.B.GetValueOrDefault(7) + (long)(p.C ?? 11);
                    long value = (sum + context.Parameters.Count + context.NodePath.Length) % 1009;
                    return p.Behaviour switch
                    {
                        Behaviour.Fail => new NodeError("BAD", $"No: {context.Parameters} from {context.Config}"),
                        Behaviour.FailOnce when context.Attempt == 1 => new NodeError(NodeErrorCode.TIMEOUT, "Not yet."),
                        Behaviour.Throw => throw new InvalidOperationException("Thrown."),
                        Behaviour.Nothing => new Out(value, 0, default),
                        Behaviour.NotFinite => new Out(value, double.NaN, default),
                        _ when value % 2 == 0 => new Out(value, value / 2.0, Optional.Of(value), Even: Branch.Take((int)value)),
                        _ => new Out(value, value / 2.0, Optional.Of(value), Odd: Branch.Take(value)),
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
}
