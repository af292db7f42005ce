namespace NodeSdk.Packaging.Tests;

/// <summary>Publishes the standard nodes with Native AOT, all of them or only a few.</summary>
[Collection(nameof(PackedFeed))]
public class StandardNodeTrimmingTests(PackedFeed packed)
{
    private const string SmallGraph = """
        { "nodes": [
            { "id": "a", "type": "core:value", "config": { "value": 1 } },
            { "id": "b", "type": "core:if", "config": { "condition": true, "value": "{{ nodes.a.value }}" } }],
          "outputs": { "n": "b.true" } }
        """;

    private const string LibraryGraph = """
        { "nodes": [
            { "id": "html", "type": "core:select-html", "config": { "html": "<pre>n;m\n20;1</pre>", "selector": "pre" } },
            { "id": "csv", "type": "core:parse-csv", "config": { "text": "n;m\n20;1", "numbers": ["n"] } },
            { "id": "check", "type": "core:validate",
              "config": { "value": "{{ nodes.csv.rows }}", "schema": { "items": { "required": ["n"] } } } },
            { "id": "path", "type": "core:extract", "config": { "data": "{{ nodes.check.valid }}", "path": "$[?@.n > 1].n" } },
            { "id": "sum", "type": "core:expression", "config": { "expression": "Max(n, 1) * 2.1", "n": "{{ nodes.path.value }}" } }],
          "outputs": { "n": "sum.value", "text": "html.first" } }
        """;

    [NativeAotFact]
    public async Task All_standard_nodes_publish_with_native_aot_and_an_application_can_leave_most_out()
    {
        (long all, string allOutput) = await PublishAndRun("AllNodes", "NodeSdkNodesNodeCatalog.All", LibraryGraph);
        (long few, string fewOutput) = await PublishAndRun(
            "FewNodes",
            "new NodeCatalog(NodeSdkNodesNodeCatalog.Types.Constant, NodeSdkNodesNodeCatalog.Types.If)",
            SmallGraph
        );
        Assert.Equal(["""{"n":42.0,"text":"n;m 20;1"}""", """{"n":1}"""], [allOutput, fewOutput]);
        Assert.True(few < all / 2, $"Two nodes take {few} bytes, and all take {all}.");
    }

    private async Task<(long Size, string Output)> PublishAndRun(string name, string catalog, string graph)
    {
        string folder = packed.WriteProject(name, "NodeSdk.Nodes", "<OutputType>Exe</OutputType><PublishAot>true</PublishAot>");
        packed.Folder.Write(
            $"{name}/Program.cs",
            $"""
            using NodeSdk;
            using NodeSdk.Nodes;
            Console.Write((await Graph.Parse(args[0]).Compile({catalog}).RunAsync()).Outputs.ToJsonString());
            """
        );
        (await Shell.RunAsync(folder, "dotnet", "publish", "--output", "out", "-warnaserror")).Succeeded();
        string program = Path.Combine(folder, "out", name + (OperatingSystem.IsWindows() ? ".exe" : ""));
        return (new FileInfo(program).Length, (await Shell.RunAsync(folder, program, graph)).Succeeded().Out);
    }
}
