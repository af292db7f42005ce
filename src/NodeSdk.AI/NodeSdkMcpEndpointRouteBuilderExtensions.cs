using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using NodeSdk.Hosting.Http;
using NodeSdk.Linked;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Serves the Model Context Protocol server that <c>AddNodeSdkMcp</c> added.</summary>
public static class NodeSdkMcpEndpointRouteBuilderExtensions
{
    /// <summary>Maps <c>/mcp</c>. It is guarded as the API's routes for running workflows are.</summary>
    public static IEndpointConventionBuilder MapNodeSdkMcp(this IEndpointRouteBuilder endpoints)
    {
        IEndpointConventionBuilder mcp = SelfGuardedRoutes.MapGroup(endpoints).MapMcp("/mcp");
        var guard = new ApiGuard(endpoints.ServiceProvider);
        mcp.Finally(endpoint =>
        {
            RequestDelegate serve = endpoint.RequestDelegate!;
            endpoint.RequestDelegate = Responses.Explaining(async http =>
                await (await guard.AdmitAsync(http, Access.Run) ? serve(http) : Task.CompletedTask)
            );
        });
        return mcp;
    }
}
