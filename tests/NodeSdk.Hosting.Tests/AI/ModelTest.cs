using System.ClientModel;
using System.ClientModel.Primitives;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using OpenAI;

namespace NodeSdk.Hosting.Tests.AI;

/// <summary>A host whose AI nodes use the real OpenAI client, against a scripted endpoint.</summary>
public abstract class ModelTest : HostTest
{
    protected ModelTest()
    {
        var client = new OpenAIClient(
            new ApiKeyCredential("none"),
            new OpenAIClientOptions
            {
                Endpoint = new Uri(Model.Endpoint),
                RetryPolicy = new ClientRetryPolicy(0),
                NetworkTimeout = TimeSpan.FromSeconds(30),
            }
        );
        Services = services =>
            services
                .AddNodeSdkAI()
                .AddSingleton(client.GetChatClient("default").AsIChatClient())
                .AddSingleton(client.GetEmbeddingClient("vectors").AsIEmbeddingGenerator());
    }

    private protected ScriptedModel Model { get; } = new();

    /// <summary>Describes a failed run by its error's code and whether that is retryable, as in "TIMEOUT retryable".</summary>
    private protected static string Code(NodeValue run) =>
        $"{run["error"]["code"].GetString()} {(run["error"]["retryable"].GetBool() ? "retryable" : "final")}";

    /// <summary>Asserts that the run completed with these outputs.</summary>
    private protected static void Completed(string outputs, NodeValue run)
    {
        Assert.True(run["status"] == "completed", run.ToString());
        Assert.Equal(Value(outputs), run["outputs"]);
    }

    /// <summary>Starts the host with this graph, and runs it to its end.</summary>
    private protected async Task<NodeValue> RunOnce(string graph)
    {
        await Start(graph);
        return await Http.RunToEnd("w");
    }

    private protected async Task<NodeValue[]> History(NodeValue run) =>
        [.. (await Http.Get($"/api/runs/{run["id"].GetString()}/history"))["nodes"].GetArray()];
}
