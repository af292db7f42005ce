namespace NodeSdk.Hosting.Extensions;

/// <summary>What an extension adds to a host, besides its nodes and assets.</summary>
internal sealed class Contributions
{
    public List<ExtensionRoute> Routes { get; } = [];

    public List<ExtensionMiddleware> Middleware { get; } = [];

    public Dictionary<string, object> Services { get; } = [];

    public List<string> Features { get; } = [];

    public List<(string Name, Action<WorkflowEvent> Handler)> Subscriptions { get; } = [];

    public List<GraphHooks> Hooks { get; } = [];

    public List<string> EditorPlugins { get; } = [];
}
