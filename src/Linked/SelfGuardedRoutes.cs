using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting;

namespace NodeSdk.Linked;

/// <summary>Maps routes that check access by themselves, or need no check.</summary>
internal static class SelfGuardedRoutes
{
    /// <summary>
    /// Creates a group for such routes. The application's fallback policy does not apply to them, but any authorization that it requires
    /// of them explicitly does.
    /// </summary>
    public static RouteGroupBuilder MapGroup(IEndpointRouteBuilder endpoints)
    {
        if (endpoints.ServiceProvider.GetService<NodeSdkOptions>() is null)
        {
            throw new InvalidOperationException("NodeSdk's routes need the host's services. Call builder.Services.AddNodeSdk() first.");
        }

        RouteGroupBuilder group = endpoints.MapGroup("");
        ((IEndpointConventionBuilder)group).Finally(OptOutOfFallbackPolicy);
        return group;
    }

    private static void OptOutOfFallbackPolicy(EndpointBuilder endpoint)
    {
        bool requiresAuthorization = endpoint.Metadata.Any(item => item is IAuthorizeData or AuthorizationPolicy);
        if (!requiresAuthorization)
        {
            endpoint.Metadata.Add(new AllowAnonymousAttribute());
        }
    }
}
