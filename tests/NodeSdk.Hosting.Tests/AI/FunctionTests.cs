using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.AI;

namespace NodeSdk.Hosting.Tests.AI;

public sealed class FunctionTests : ModelTest
{
    [Fact]
    public async Task A_node_and_a_graph_are_tools_in_any_Microsoft_Extensions_AI_program()
    {
        await Start();
        var nodeOptions = new GraphOptions { Services = new ServiceCollection().AddSingleton(Script).BuildServiceProvider() };
        var withPin = new ToolOptions { Fixed = Value("{'pin':'pin-123456'}"), NodeOptions = nodeOptions };
        AIFunction node = TestNodes.All.Find("test:transfer")!.AsAIFunction(withPin);
        string text = GraphText("{'id':'t','type':'test:transfer'}", "inputs.n>t.amount", "receipt=t.receipt", "'n':{'type':'integer'}");
        AIFunction graph = Compile(text, Script).AsAIFunction(new ToolOptions { Name = "pay" });
        Model.Calls(("test_transfer", "{'amount':2}"), ("pay", "{'n':3}"), ("pay", "{'n':'many'}")).Says("Done.");
        using var client = new FunctionInvokingChatClient(Service<IChatClient>());

        ChatResponse response = await client.GetResponseAsync("Pay", new ChatOptions { Tools = [node, graph] });

        Assert.Equal("Done.", response.Text);
        NodeValue[] results = [.. Model.Messages(1)[^3..].Select(message => NodeValue.Parse(message["tool: ".Length..]))];
        Assert.Equal("2 to own ***", results[0]["receipt"]);
        Assert.Equal("3 to own", results[1]["receipt"]);
        Assert.Equal("VALIDATION_ERROR", results[2]["error"]["code"]);
        Assert.Equal(
            Value("{'type':'object','properties':{'n':{'type':'integer'}},'required':['n'],'additionalProperties':false}"),
            NodeValue.Parse(graph.JsonSchema.GetRawText())
        );
    }

    [Fact]
    public void Every_standard_node_is_a_tool_or_says_why_not()
    {
        HashSet<string> tools = [];
        foreach (NodeDescriptor node in NodeSdkAINodeCatalog.All)
        {
            Exception? refusal = Record.Exception(() => node.AsAIFunction());
            Assert.True(refusal is null or ArgumentException or GraphException, $"{node.Id} {refusal}");
            if (refusal is null)
            {
                tools.Add(node.Id);
            }
        }

        Assert.Superset(new HashSet<string> { "core:http", "core:join", "core:select-html", "core:date" }, tools);
    }
}
