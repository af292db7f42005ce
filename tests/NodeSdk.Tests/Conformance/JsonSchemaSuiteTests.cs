namespace NodeSdk.Tests.Conformance;

/// <summary>The keyword files of the official JSON Schema Test Suite, with each schema as a graph's input.</summary>
public class JsonSchemaSuiteTests
{
    private const string Folder = "conformance/json-schema";

    private static readonly string[] Unsupported =
    [
        "patternProperties",
        "allOf",
        "propertyNames",
        "dependentSchemas",
        "$defs",
        "prefixItems",
    ];

    [SharedFact(Folder)]
    public async Task Every_group_agrees_or_is_refused_by_name()
    {
        int agreed = 0;
        int refusedGroups = 0;
        string[] files = Directory.GetFiles(Repository.Shared(Folder), "*.json");
        foreach (NodeValue group in files.SelectMany(file => NodeValue.Parse(File.ReadAllBytes(file)).GetArray()))
        {
            Graph graph = Graph.Parse($$$"""{"inputs":{"x":{{{group["schema"]}}} }}""");
            string[] used = [.. Unsupported.Where(keyword => group["schema"].TryGet(keyword, out _))];
            if (used.Length > 0)
            {
                string messages = string.Join("\n", graph.Check(NodeCatalog.Empty));
                Assert.All(used, keyword => Assert.Contains($"'{keyword}' is not supported", messages));
                refusedGroups++;
                continue;
            }

            CompiledGraph compiled = graph.Compile(NodeCatalog.Empty);
            foreach (NodeValue test in group["tests"].GetArray())
            {
                RunResult result = await compiled.RunAsync(NodeValue.CreateObject(("x", test["data"])));
                RunStatus expected = test["valid"].GetBool() ? RunStatus.Completed : RunStatus.Refused;
                Assert.True(result.Status == expected, $"{group["description"]}: {test["description"]}: {result}");
                agreed++;
            }
        }

        Assert.Equal((361, 15), (agreed, refusedGroups));
    }
}
