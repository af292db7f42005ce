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
        AIFunction node = TestNodes
            .All.Find("test:transfer")!
            .AsAIFunction(
                new ToolOptions
                {
                    Fixed = Value("{'pin':'pin-123456'}"),
                    NodeOptions = new GraphOptions { Services = new ServiceCollection().AddSingleton(Script).BuildServiceProvider() },
                }
            );
        AIFunction graph = Compile(
                GraphText("{'id':'t','type':'test:transfer'}", "inputs.n>t.amount", "receipt=t.receipt", "'n':{'type':'integer'}"),
                Script
            )
            .AsAIFunction(new ToolOptions { Name = "pay" });
        Model.Calls(("test_transfer", "{'amount':2}"), ("pay", "{'n':3}"), ("pay", "{'n':'many'}")).Says("Done.");

        using var client = new FunctionInvokingChatClient(Service<IChatClient>());
        Assert.Equal("Done.", (await client.GetResponseAsync("Pay", new ChatOptions { Tools = [node, graph] })).Text);
        NodeValue[] results = [.. Model.Messages(1)[^3..].Select(message => NodeValue.Parse(message["tool: ".Length..]))];
        Assert.Equal(
            ["2 to own ***", "3 to own", "VALIDATION_ERROR"],
            [results[0]["receipt"], results[1]["receipt"], results[2]["error"]["code"]]
        );
        Assert.Equal(
            Value("{'type':'object','properties':{'n':{'type':'integer'}},'required':['n'],'additionalProperties':false}"),
            NodeValue.Parse(graph.JsonSchema.GetRawText())
        );
    }

    [Fact]
    public void Every_standard_node_is_a_tool_or_says_why_not()
    {
        ILookup<bool, string> outcomes = NodeSdkAINodeCatalog
            .All.Select(node => (node.Id, Fault: Record.Exception(() => node.AsAIFunction())))
            .ToLookup(
                tried => tried.Fault is null or ArgumentException or GraphException,
                tried => tried.Fault is null ? tried.Id : $"{tried.Id} {tried.Fault}"
            );
        Assert.Empty(outcomes[false]);
        Assert.Superset(new HashSet<string> { "core:http", "core:join", "core:select-html", "core:date" }, outcomes[true].ToHashSet());
    }
}
