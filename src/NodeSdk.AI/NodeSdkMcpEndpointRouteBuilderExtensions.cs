using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using NodeSdk.Hosting.Http;
using NodeSdk.Linked;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Serves the Model Context Protocol server that <c>AddNodeSdkMcp</c> added.</summary>
public static class NodeSdkMcpEndpointRouteBuilderExtensions
{
    /// <summary>Maps <c>/mcp</c>. A caller needs the same access as for starting a run through the API.</summary>
    public static IEndpointConventionBuilder MapNodeSdkMcp(this IEndpointRouteBuilder endpoints)
    {
        IEndpointConventionBuilder mcp = SelfGuardedRoutes.MapGroup(endpoints).MapMcp("/mcp");
        var guard = new ApiGuard(endpoints.ServiceProvider);
        mcp.Finally(endpoint => endpoint.RequestDelegate = RequireRunAccess(guard, endpoint.RequestDelegate!));
        return mcp;
    }

    private static RequestDelegate RequireRunAccess(ApiGuard guard, RequestDelegate serve) =>
        Responses.WithProblemDetails(async http =>
        {
            if (await guard.AdmitAsync(http, Access.Run))
            {
                await serve(http);
            }
        });
}
