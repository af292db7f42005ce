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
        await (
            name.Split('-')[0] switch
            {
                "cfg" or "dyn" => Parameters(fixture["given"], fixture["expect"]),
                "in" => Inputs(fixture["given"], fixture["expect"]),
                "out" => Outputs(fixture["given"], fixture["expect"]),
                _ => Extraction(fixture["given"], fixture["expect"]),
            }
        );
    }

    private static NodeValue Or(NodeValue owner, string name, NodeValue fallback = default) =>
        owner.TryGet(name, out NodeValue value) ? value : fallback;

    private static async Task Parameters(NodeValue given, NodeValue expect)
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
        NodeValue wired = Or(given, "inputs", Empty);
        string[] ports = given.TryGet("dynamicParameters", out NodeValue dynamic)
            ? [.. dynamic.GetArray().Select(port => port["name"].GetString())]
            : [.. changes.Parameters.Keys.Where(_ => given.TryGet("inputs", out NodeValue _))];
        Graph graph = Graph.Parse(
            GraphText(
                $"{{'id':'n','type':'{type.Id}','config':{Or(given, "config", Empty)}}}",
                string.Join(" ", ports.Select(port => $"inputs.{port}>n.{port}")),
                "resolved=n.values",
                string.Join(",", ports.Union(wired.GetMembers().Select(input => input.Key)).Select(name => $"'{name}':{{'optional':true}}"))
            )
        );
        NodeCatalog catalog = TestNodes.All.WithOverrides(changes);

        (string Code, string Parameter, string Constraint)[] problems = ExpectedProblems(given, expect);
        IReadOnlyList<GraphDiagnostic> found = graph.Check(catalog);
        Assert.Equal(problems.Length, found.Count);
        Assert.All(problems, problem =>
            Assert.Contains(found, d =>
                d.Code == problem.Code && d.Message.Contains($"'{problem.Parameter}'") && d.Message.Contains(problem.Constraint)
            )
        );
        if (problems.Length == 0)
        {
            Assert.Equal(
                expect.TryGet("skipped", out _) ? Empty : expect,
                (await graph.Compile(catalog).RunAsync(wired)).Outputs.ToNodeValue()
            );
        }
    }

    /// <summary>What FlowDrop ignores or finds during a run is reported when the graph is compiled.</summary>
    private static (string, string, string)[] ExpectedProblems(NodeValue given, NodeValue expect) =>
        [
            .. given["parameters"].GetMembers().Where(port => !port.Value["exposed"].GetBool()).Select(port => ("NODE108", port.Key, "")),
            .. Or(Or(expect, "failed"), "parameters", Value("[]")).GetArray().Select(name => ("NODE112", name.GetString(), "")),
            .. Or(Or(expect, "failed"), "constraints", Empty)
                .GetMembers()
                .SelectMany(port => port.Value.GetArray().Select(keyword => ("NODE110", port.Key, $"({keyword.GetString()})"))),
        ];

    /// <summary>Whether the generated schema of a node says what a fixture's parameters do.</summary>
    private static bool Declares(NodeDescriptor node, NodeValue parameters) =>
        node.Parameters.Select(port => port.Name).SequenceEqual(parameters.GetMembers().Select(port => port.Key))
        && node.Parameters.All(port =>
        {
            NodeValue declared = parameters[port.Name];
            bool skips = declared.TryGet("when_missing", out _);
            return skips == node.Id.Contains("skip")
                && (skips || port.IsRequired == declared.TryGet("required", out _))
                && "type enum default"
                    .Split(' ')
                    .All(keyword => Or(port.Schema, keyword, "none") == Or(declared["schema"], keyword, "none"));
        });

    private static async Task Inputs(NodeValue given, NodeValue expect)
    {
        NodeValue input = Assert.Single(given["inputs"].GetArray());
        (string name, bool isBound) = (input["name"].GetString(), input.TryGet("port", out NodeValue port));
        NodeValue schema = NodeValue.CreateObject([
            .. Or(input, "schema", Empty).GetMembers().Select(member => (member.Key, member.Value)),
            ("optional", !input.TryGet("required", out _)),
        ]);
        RunResult result = await Run(
            GraphText(
                "{'id':'n1','type':'flowdrop:dynamic'}",
                isBound ? $"inputs.{name}>n1.{port.GetString()}" : "",
                "n1=n1.values",
                $"'{name}':{schema}"
            ),
            given["supplied"].ToJsonString()
        );
        if (expect.TryGet("refused", out NodeValue refused))
        {
            Assert.Equal(RunStatus.Refused, result.Status);
            Assert.Equal(
                refused["inputs"].GetArray().Select(bad => $"{bad.GetString()}:{(refused["stage"] == "missing" ? "required" : "type")}"),
                Broken(result.Error)
            );
        }
        else
        {
            Assert.Equal(Or(expect["initialData"], "n1", Empty), result.Outputs["n1"]);
        }
    }

    /// <summary>An output always names its source here, so one that is unbound in a fixture gets a port that produces nothing.</summary>
    private static async Task Outputs(NodeValue given, NodeValue expect) =>
        AssertOutputs(
            expect["result"].ToJsonString(),
            await Run(
                GraphText(
                    $"{{'id':'n1','type':'flowdrop:produce','config':{given["produced"]["n1"]}}}",
                    "",
                    string.Join(
                        " ",
                        given["outputs"]
                            .GetArray()
                            .Select(output => $"{output["name"].GetString()}=n1.{Or(output, "port", "nothing").GetString()}")
                    )
                )
            )
        );

    private static async Task Extraction(NodeValue given, NodeValue expect) =>
        AssertOutputs(expect.ToJsonString(), await TestNodes.All.Find("core:extract")!.RunAsync(given));
}
