using NodeSdk.Hosting.Extensions;
using NodeSdk.Hosting.Models;

namespace NodeSdk.AspNetCore.Api;

/// <summary>The routes that list extensions and switch them on and off. <see cref="ExtensionEndpoints"/> serves their own routes.</summary>
internal static class ExtensionApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/ext/status", Access.View, "List the extensions, each with its state and any failure", List)
        {
            ResponseSchema = "ExtensionList",
            SkipsMiddleware = true,
        },
        new("GET", "/api/ext/workflow-nodes", Access.View, "List the node types with their providers, and count them", ListNodes)
        {
            ResponseSchema = "ProvidedNodes",
        },
        new("POST", "/api/extensions/{id}/enable", Access.Administer, "Activate an extension", EnableAsync)
        {
            ResponseSchema = "Extension",
            SkipsMiddleware = true,
        },
        new("POST", "/api/extensions/{id}/disable", Access.Administer, "Deactivate an extension", DisableAsync)
        {
            ResponseSchema = "Extension",
            SkipsMiddleware = true,
        },
    ];

    private static IResult List(ApiCall call)
    {
        CatalogState state = call.Service<HostCatalog>().Current;
        return Responses.List("extensions", state.Extensions.OrderBy(entry => entry.Name, StringComparer.Ordinal).Select(Describe));
    }

    private static IResult ListNodes(ApiCall call)
    {
        CatalogState state = call.Service<HostCatalog>().Current;
        NodeValue json = NodeValue.CreateObject(
            ("nodes", NodeValue.CreateArray(state.Nodes.Select(node => DescribeNode(node, state)))),
            ("total", state.Nodes.Count),
            ("byCategory", CountBy(state.Nodes, node => node.Category)),
            ("byExtension", CountBy(state.Nodes, node => ProviderOf(node, state)))
        );
        return Responses.Json(json);
    }

    private static Task<IResult> EnableAsync(ApiCall call) => SetEnabledAsync(call, isEnabled: true);

    private static Task<IResult> DisableAsync(ApiCall call) => SetEnabledAsync(call, isEnabled: false);

    private static async Task<IResult> SetEnabledAsync(ApiCall call, bool isEnabled)
    {
        ExtensionEntry entry = await call.Service<ExtensionManager>().SetEnabledAsync(call.Route("id"), isEnabled);
        return Responses.Json(Describe(entry));
    }

    private static NodeValue Describe(ExtensionEntry entry)
    {
        LoadedExtension? active = entry.Activation?.Extension;
        Contributions contributions = active?.Contributions ?? new();
        NodeValue manifest = entry.Manifest?.Json.Without("formatVersion") ?? NodeValue.CreateObject();
        string[] nodeIds = entry.Manifest?.NodeIds.Distinct().Order(StringComparer.Ordinal).ToArray() ?? [];
        return manifest
            .With("id", entry.Name)
            .With("state", entry.StatusName)
            .With("failure", entry.Failure)
            .With("source", Path.GetFileName(entry.Package.Source))
            .With("nodes", ObjectBuilder.Strings(nodeIds))
            .With("features", ObjectBuilder.Strings(active?.Features ?? []))
            .With("services", ObjectBuilder.Strings(contributions.Services.Keys))
            .With("routes", ObjectBuilder.Strings(contributions.Routes.Select(route => DescribeRoute(entry.Name, route))))
            .With("editorPlugins", ObjectBuilder.Strings(contributions.EditorPlugins));
    }

    private static string DescribeRoute(string extensionId, ExtensionRoute route) =>
        $"{route.Method} /api/ext/{extensionId}/{route.Path.Template.TemplateText?.TrimStart('/')}";

    private static NodeValue DescribeNode(NodeDescriptor node, CatalogState state) =>
        node.ToNodeValue().With("provider", ProviderOf(node, state)).With("kind", Owner.KindOf(node).ToString().ToLowerInvariant());

    /// <summary>
    /// Returns the id of the extension that provides a node type, or else "core" for ours and "host" for the application's.
    /// </summary>
    private static string ProviderOf(NodeDescriptor node, CatalogState state)
    {
        if (state.ProviderOf(node) is { } provider)
        {
            return provider.Extension.Id;
        }

        return node.Id.StartsWith("core:", StringComparison.Ordinal) ? "core" : "host";
    }

    private static NodeValue CountBy(NodeCatalog nodes, Func<NodeDescriptor, string> keyOf) =>
        NodeValue.CreateObject(nodes.GroupBy(keyOf).Select(group => (group.Key, (NodeValue)group.Count())));
}
