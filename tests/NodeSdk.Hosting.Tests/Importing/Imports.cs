using NodeSdk.Checking;
using NodeSdk.Hosting.Importing;

namespace NodeSdk.Hosting.Tests.Importing;

/// <summary>Imports graphs and inspects the results. JSON may be written with single quotes.</summary>
internal static class Imports
{
    public static string PathOf(string fixture) => Repository.PathOf($"tests/NodeSdk.Hosting.Tests/Importing/Fixtures/{fixture}");

    public static string Fixture(string name) => File.ReadAllText(PathOf(name));

    public static ImportResult Import(string source, string? types = null, NodeCatalog? catalog = null) =>
        GraphImport.Convert(Parse(source, "source.json"), types is null ? null : Parse(types, "types.json"), catalog ?? TestNodes.All);

    /// <summary>Gives the imported graph these outputs, and runs it.</summary>
    public static Task<RunResult> RunWith(this ImportResult result, string outputs, GraphOptions? options = null)
    {
        IEnumerable<(string, NodeValue)> members = result.Graph.GetMembers().Select(member => (member.Key, member.Value));
        NodeValue graph = NodeValue.CreateObject([.. members, ("outputs", Value(outputs))]);
        return Graph.Parse(graph.ToJsonString()).Compile(TestNodes.All, options ?? new()).RunAsync(Value("{}"));
    }

    public static string[] Codes(this ImportResult result) =>
        [.. Graph.Parse(result.Graph.ToJsonString()).Check(TestNodes.All).Select(diagnostic => diagnostic.Code)];

    public static string[] Edges(this ImportResult result) =>
        [.. result.Graph["edges"].GetArray().Select(edge => $"{edge["from"].GetString()}>{edge["to"].GetString()}")];

    /// <summary>Asserts that there is one loss for each text, in order, and that it contains the text.</summary>
    public static void AssertLosses(this ImportResult result, params string[] texts) =>
        Assert.Collection(result.Losses, [.. texts.Select(text => (Action<string>)(loss => Assert.Contains(text, loss)))]);

    private static JsonFile Parse(string json, string path) =>
        Graph.Parse(json.Replace('\'', '"'), path, new GraphLimits { MaxJsonDepth = 512 }).File;
}
