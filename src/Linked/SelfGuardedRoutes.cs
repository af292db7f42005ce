using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting;

namespace NodeSdk.Linked;

/// <summary>Maps routes that check access by themselves, or need no check.</summary>
internal static class SelfGuardedRoutes
{
    /// <summary>A group for routes that do their own checks. The application's fallback policy is kept off them, while what it requires of them by name still holds.</summary>
    public static RouteGroupBuilder MapGroup(IEndpointRouteBuilder endpoints)
    {
        RouteGroupBuilder group = endpoints.ServiceProvider.GetService<NodeSdkOptions>() is not null
            ? endpoints.MapGroup("")
            : throw new InvalidOperationException("NodeSdk's routes need the host's services. Call builder.Services.AddNodeSdk() first.");
        ((IEndpointConventionBuilder)group).Finally(endpoint =>
        {
            if (!endpoint.Metadata.Any(item => item is IAuthorizeData or AuthorizationPolicy))
            {
                endpoint.Metadata.Add(new AllowAnonymousAttribute());
            }
        });
        return group;
    }
}
