using NodeSdk.Checking;
using NodeSdk.Hosting.Importing;

namespace NodeSdk.Hosting.Tests.Importing;

/// <summary>JSON may be written with single quotes.</summary>
internal static class Imports
{
    public static string PathOf(string fixture) => Repository.PathOf($"tests/NodeSdk.Hosting.Tests/Importing/Fixtures/{fixture}");

    public static string Fixture(string name) => File.ReadAllText(PathOf(name));

    public static ImportResult Import(string source, string? types = null, NodeCatalog? catalog = null) =>
        GraphImport.Convert(Parse(source, "source.json"), types is null ? null : Parse(types, "types.json"), catalog ?? TestNodes.All);

    public static Task<RunResult> RunWith(this ImportResult result, string outputs, GraphOptions? options = null) =>
        Graph
            .Parse(
                NodeValue
                    .CreateObject([.. result.Graph.GetMembers().Select(member => (member.Key, member.Value)), ("outputs", Value(outputs))])
                    .ToJsonString()
            )
            .Compile(TestNodes.All, options ?? new())
            .RunAsync(Value("{}"));

    public static string[] Codes(this ImportResult result) =>
        [.. Graph.Parse(result.Graph.ToJsonString()).Check(TestNodes.All).Select(diagnostic => diagnostic.Code)];

    public static string[] Edges(this ImportResult result) =>
        [.. result.Graph["edges"].GetArray().Select(edge => $"{edge["from"].GetString()}>{edge["to"].GetString()}")];

    /// <summary>Each loss holds the text in its place, and there is no other.</summary>
    public static void AssertLosses(this ImportResult result, params string[] texts) =>
        Assert.Collection(result.Losses, [.. texts.Select(text => (Action<string>)(loss => Assert.Contains(text, loss)))]);

    private static JsonFile Parse(string json, string path) =>
        Graph.Parse(json.Replace('\'', '"'), path, new GraphLimits { MaxJsonDepth = 512 }).File;
}
