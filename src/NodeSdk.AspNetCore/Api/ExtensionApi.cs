using NodeSdk.Hosting.Extensions;
using NodeSdk.Hosting.Models;

namespace NodeSdk.AspNetCore.Api;

internal static class ExtensionApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/ext/status", Access.View, "List the extensions, each with its state and any failure", Status)
        {
            Gives = "ExtensionList",
            SkipsMiddleware = true,
        },
        new("GET", "/api/ext/workflow-nodes", Access.View, "List the node types with their providers, and count them", ListNodes)
        {
            Gives = "ProvidedNodes",
        },
        new("POST", "/api/extensions/{id}/enable", Access.Administer, "Activate an extension", call => SwitchAsync(call, true))
        {
            Gives = "Extension",
            SkipsMiddleware = true,
        },
        new("POST", "/api/extensions/{id}/disable", Access.Administer, "Deactivate an extension", call => SwitchAsync(call, false))
        {
            Gives = "Extension",
            SkipsMiddleware = true,
        },
    ];

    private static IResult Status(ApiCall call) =>
        Responses.List(
            "extensions",
            call.Get<HostCatalog>().Current.Extensions.OrderBy(entry => entry.Name, StringComparer.Ordinal).Select(Describe)
        );

    private static async Task<IResult> SwitchAsync(ApiCall call, bool isOn) =>
        Responses.Json(Describe(await call.Get<ExtensionManager>().SetEnabledAsync(call.Route("id"), isOn)));

    private static NodeValue Describe(ExtensionEntry entry)
    {
        LoadedExtension? active = entry.Activation?.Extension;
        Contributions given = active?.Contributions ?? new();
        return (entry.Manifest?.Json.Without("formatVersion") ?? NodeValue.CreateObject())
            .With("id", entry.Name)
            .With("state", entry.StatusName)
            .With("failure", entry.Failure)
            .With("source", Path.GetFileName(entry.Package.Source))
            .With("nodes", ObjectBuilder.Strings(entry.Manifest?.NodeIds.Distinct().Order(StringComparer.Ordinal).ToArray() ?? []))
            .With("features", ObjectBuilder.Strings(active?.Features ?? []))
            .With("services", ObjectBuilder.Strings(given.Services.Keys))
            .With(
                "routes",
                ObjectBuilder.Strings(
                    given.Routes.Select(route => $"{route.Method} /api/ext/{entry.Name}/{route.Path.Template.TemplateText?.TrimStart('/')}")
                )
            )
            .With("editorPlugins", ObjectBuilder.Strings(given.EditorPlugins));
    }

    private static IResult ListNodes(ApiCall call)
    {
        CatalogState state = call.Get<HostCatalog>().Current;
        string ProviderOf(NodeDescriptor node) =>
            state.ProviderOf(node)?.Extension.Id ?? (node.Id.StartsWith("core:", StringComparison.Ordinal) ? "core" : "host");
        NodeValue CountBy(Func<NodeDescriptor, string> key) =>
            NodeValue.CreateObject(state.Nodes.GroupBy(key).Select(group => (group.Key, (NodeValue)group.Count())));
        return Responses.Json(
            NodeValue.CreateObject(
                (
                    "nodes",
                    NodeValue.CreateArray(
                        state.Nodes.Select(node =>
                            node.ToNodeValue()
                                .With("provider", ProviderOf(node))
                                .With("kind", Owner.KindOf(node).ToString().ToLowerInvariant())
                        )
                    )
                ),
                ("total", state.Nodes.Count),
                ("byCategory", CountBy(node => node.Category)),
                ("byExtension", CountBy(ProviderOf))
            )
        );
    }
}
