namespace NodeSdk.Tests.Conformance;

/// <summary>The fixtures of the FlowDrop Workflow Specification (flowdrop-io/flowdrop-spec, MIT).</summary>
public class FlowDropTests
{
    private const string Folder = "conformance/flowdrop";

    private static readonly NodeValue Empty = Value("{}");

    public static TheoryData<string> Fixtures =>
        Repository.SkipWithout(Folder) is null
            ? [.. Directory.GetFiles(Repository.Shared(Folder), "*.json").Select(path => Path.GetFileNameWithoutExtension(path))]
            : ["none"];

    [SharedTheory(Folder)]
    [MemberData(nameof(Fixtures))]
    public async Task A_fixture_gives_what_it_expects(string name)
    {
        NodeValue fixture = NodeValue.Parse(await File.ReadAllTextAsync(Repository.Shared($"{Folder}/{name}.json")));
        NodeValue given = fixture["given"];
        NodeValue expect = fixture["expect"];
        switch (name.Split('-')[0])
        {
            case "cfg" or "dyn":
                await AssertParameters(given, expect);
                break;
            case "in":
                await AssertInputs(given, expect);
                break;
            case "out":
                await AssertGraphOutputs(given, expect);
                break;
            default:
                await AssertExtraction(given, expect);
                break;
        }
    }

    private static NodeValue MemberOr(NodeValue owner, string name, NodeValue fallback = default) =>
        owner.TryGet(name, out NodeValue value) ? value : fallback;

    private static async Task AssertParameters(NodeValue given, NodeValue expect)
    {
        NodeDescriptor type = TestNodes.All.Single(node =>
            node.Id.StartsWith("flowdrop:", StringComparison.Ordinal) && Declares(node, given["parameters"])
        );
        var changes = new NodeOverride(type.Id);
        foreach ((string name, NodeValue declared) in given["parameters"].GetMembers())
        {
            changes.Parameters[name] = new()
            {
                Connectable = declared["exposed"].GetBool(),
                Default = declared.TryGet("default", out NodeValue value) ? value : default(NodeValue?),
            };
        }

        // Every port that exists is wired, to an input that has a value only if the fixture gives one.
        NodeValue inputs = MemberOr(given, "inputs", Empty);
        string[] ports = [];
        if (given.TryGet("dynamicParameters", out NodeValue dynamic))
        {
            ports = [.. dynamic.GetArray().Select(port => port["name"].GetString())];
        }
        else if (given.TryGet("inputs", out _))
        {
            ports = [.. changes.Parameters.Keys];
        }

        IEnumerable<string> inputNames = ports.Union(inputs.GetMembers().Select(input => input.Key));
        string text = GraphText(
            $"{{'id':'n','type':'{type.Id}','config':{MemberOr(given, "config", Empty)}}}",
            string.Join(" ", ports.Select(port => $"inputs.{port}>n.{port}")),
            "resolved=n.values",
            string.Join(",", inputNames.Select(name => $"'{name}':{{'optional':true}}"))
        );
        Graph graph = Graph.Parse(text);
        NodeCatalog catalog = TestNodes.All.WithOverrides(changes);

        List<ExpectedProblem> problems = ExpectedProblems(given, expect);
        IReadOnlyList<GraphDiagnostic> found = graph.Check(catalog);
        Assert.Equal(problems.Count, found.Count);
        Assert.All(problems, problem => Assert.Contains(found, problem.Matches));
        if (problems.Count == 0)
        {
            RunResult result = await graph.Compile(catalog).RunAsync(inputs);
            Assert.Equal(expect.TryGet("skipped", out _) ? Empty : expect, result.Outputs.ToNodeValue());
        }
    }

    /// <summary>What FlowDrop ignores or finds during a run is reported when the graph is compiled.</summary>
    private static List<ExpectedProblem> ExpectedProblems(NodeValue given, NodeValue expect)
    {
        List<ExpectedProblem> problems = [];
        foreach ((string name, NodeValue declared) in given["parameters"].GetMembers())
        {
            if (!declared["exposed"].GetBool())
            {
                problems.Add(new ExpectedProblem("NODE108", name));
            }
        }

        NodeValue failed = MemberOr(expect, "failed");
        foreach (NodeValue name in MemberOr(failed, "parameters", Value("[]")).GetArray())
        {
            problems.Add(new ExpectedProblem("NODE112", name.GetString()));
        }

        foreach ((string name, NodeValue keywords) in MemberOr(failed, "constraints", Empty).GetMembers())
        {
            problems.AddRange(keywords.GetArray().Select(keyword => new ExpectedProblem("NODE110", name, $"({keyword.GetString()})")));
        }

        return problems;
    }

    /// <summary>Whether the generated schema of a node says what a fixture's parameters do.</summary>
    private static bool Declares(NodeDescriptor node, NodeValue parameters)
    {
        if (!node.Parameters.Select(port => port.Name).SequenceEqual(parameters.GetMembers().Select(port => port.Key)))
        {
            return false;
        }

        string[] keywords = ["type", "enum", "default"];
        return node.Parameters.All(port =>
        {
            NodeValue declared = parameters[port.Name];
            bool skips = declared.TryGet("when_missing", out _);
            return skips == node.Id.Contains("skip")
                && (skips || port.IsRequired == declared.TryGet("required", out _))
                && keywords.All(keyword => MemberOr(port.Schema, keyword, "none") == MemberOr(declared["schema"], keyword, "none"));
        });
    }

    private static async Task AssertInputs(NodeValue given, NodeValue expect)
    {
        NodeValue input = Assert.Single(given["inputs"].GetArray());
        string name = input["name"].GetString();
        string edge = input.TryGet("port", out NodeValue port) ? $"inputs.{name}>n1.{port.GetString()}" : "";
        NodeValue schema = NodeValue.CreateObject([
            .. MemberOr(input, "schema", Empty).GetMembers().Select(member => (member.Key, member.Value)),
            ("optional", !input.TryGet("required", out _)),
        ]);
        string text = GraphText("{'id':'n1','type':'flowdrop:dynamic'}", edge, "n1=n1.values", $"'{name}':{schema}");
        RunResult result = await Run(text, given["supplied"].ToJsonString());
        if (expect.TryGet("refused", out NodeValue refused))
        {
            Assert.Equal(RunStatus.Refused, result.Status);
            string constraint = refused["stage"] == "missing" ? "required" : "type";
            Assert.Equal(refused["inputs"].GetArray().Select(bad => $"{bad.GetString()}:{constraint}"), Broken(result.Error));
        }
        else
        {
            Assert.Equal(MemberOr(expect["initialData"], "n1", Empty), result.Outputs["n1"]);
        }
    }

    /// <summary>An output always names its source here, so one that is unbound in a fixture gets a port that produces nothing.</summary>
    private static async Task AssertGraphOutputs(NodeValue given, NodeValue expect)
    {
        List<string> outputs = [];
        foreach (NodeValue output in given["outputs"].GetArray())
        {
            string port = MemberOr(output, "port", "nothing").GetString();
            outputs.Add($"{output["name"].GetString()}=n1.{port}");
        }

        string node = $"{{'id':'n1','type':'flowdrop:produce','config':{given["produced"]["n1"]}}}";
        AssertOutputs(expect["result"].ToJsonString(), await Run(GraphText(node, outputs: string.Join(" ", outputs))));
    }

    private static async Task AssertExtraction(NodeValue given, NodeValue expect) =>
        AssertOutputs(expect.ToJsonString(), await TestNodes.All.Find("core:extract")!.RunAsync(given));

    private sealed record ExpectedProblem(string Code, string Parameter, string Constraint = "")
    {
        public bool Matches(GraphDiagnostic found) =>
            found.Code == Code && found.Message.Contains($"'{Parameter}'") && found.Message.Contains(Constraint);
    }
}
