using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.VectorData;
using NodeSdk;
using NodeSdk.AI;
using NodeSdk.AI.Conversations;
using NodeSdk.AI.Mcp;
using NodeSdk.AI.Vectors;
using NodeSdk.Hosting;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds AI to the host that <c>AddNodeSdk</c> added.</summary>
public static class NodeSdkAIServiceCollectionExtensions
{
    /// <summary>
    /// Adds the AI nodes, and offers each session's conversation as <c>__messages__</c>. The nodes use the application's
    /// <see cref="IChatClient"/>, <see cref="IEmbeddingGenerator{TInput, TEmbedding}"/> and <see cref="VectorStore"/>. With no store,
    /// vectors are kept in the host's database.
    /// </summary>
    public static IServiceCollection AddNodeSdkAI(this IServiceCollection services)
    {
        services.TryAddSingleton<VectorStore, HostVectorStore>();
        return services.PostConfigure<NodeSdkOptions>(options =>
        {
            AddNodes(options);
            AddMessagesParameter(options);
        });
    }

    /// <summary>
    /// Adds a Model Context Protocol server whose tools are the active workflows. <c>MapNodeSdkMcp</c> serves it over HTTP.
    /// </summary>
    /// <param name="services">The application's services.</param>
    /// <param name="nodeTypes">The ids of node types to offer as tools by themselves.</param>
    public static IMcpServerBuilder AddNodeSdkMcp(this IServiceCollection services, params string[] nodeTypes)
    {
        services.AddSingleton(provider => new McpTools(provider, nodeTypes));
        services.AddHostedService(provider => provider.GetRequiredService<McpTools>());

        string version = typeof(NodeValue).Assembly.GetName().Version!.ToString(3);
        return services
            .AddMcpServer(options => options.ServerInfo = new() { Name = "nodesdk", Version = version })
            .WithHttpTransport(http => http.Stateless = true)
            .WithListToolsHandler((request, _) => new(request.Services!.GetRequiredService<McpTools>().List()))
            .WithCallToolHandler((request, token) => request.Services!.GetRequiredService<McpTools>().CallAsync(request.Params, token));
    }

    /// <summary>Adds those AI nodes whose ids the application's catalog does not have yet.</summary>
    private static void AddNodes(NodeSdkOptions options)
    {
        var missing = new NodeCatalog(NodeSdkAINodeCatalog.Own.Where(node => options.Catalog.Find(node.Id) is null));
        options.Catalog = NodeCatalog.Combine(options.Catalog, missing);
    }

    /// <summary>Provides <c>__messages__</c>, unless the application does so itself.</summary>
    private static void AddMessagesParameter(NodeSdkOptions options)
    {
        Dictionary<string, Func<NodeContext, NodeValue>> parameters = options.Graphs.InternalParameters?.ToDictionary() ?? [];
        parameters.TryAdd(InternalParameter.Messages, Conversation.Inject);
        options.Graphs = options.Graphs with { InternalParameters = parameters };
    }
}
