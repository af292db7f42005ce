using Microsoft.AspNetCore.Routing;
using NodeSdk.Editor;
using NodeSdk.Linked;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Serves the workflow editor.</summary>
public static class NodeSdkEditorEndpointRouteBuilderExtensions
{
    /// <summary>
    /// Maps the editor's page at <c>/</c>, and its files under <c>/editor</c>. They hold no data, and are open to all. The page calls the
    /// API beside it, so call this on the same application or route group as <c>MapNodeSdk</c>.
    /// </summary>
    public static IEndpointConventionBuilder MapNodeSdkEditor(this IEndpointRouteBuilder endpoints)
    {
        RouteGroupBuilder editor = SelfGuardedRoutes.MapGroup(endpoints);
        editor.MapGet("/", EditorFiles.ServePageAsync);
        editor.MapGet("/editor/{file}", EditorFiles.ServeFileAsync);
        return editor;
    }
}
