using Microsoft.AspNetCore.Routing;
using NodeSdk.AspNetCore;
using NodeSdk.AspNetCore.Api;
using NodeSdk.AspNetCore.Webhooks;
using NodeSdk.Hosting.Extensions;
using NodeSdk.Hosting.Storage;
using NodeSdk.Linked;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Serves the host that <c>AddNodeSdk</c> added.</summary>
public static class NodeSdkEndpointRouteBuilderExtensions
{
    /// <summary>
    /// Maps <c>/api</c>, <c>/webhooks</c>, <c>/ext</c> and <c>/health</c>. The API is guarded by those of the <see cref="NodeSdkPolicies"/>
    /// that the application defines, and otherwise by a key. Call it on a route group to put all routes under a prefix.
    /// </summary>
    public static IEndpointConventionBuilder MapNodeSdk(this IEndpointRouteBuilder endpoints)
    {
        IServiceProvider services = endpoints.ServiceProvider;
        RouteGroupBuilder routes = SelfGuardedRoutes.MapGroup(endpoints);
        var guard = new ApiGuard(services);
        var webhooks = new WebhookEndpoint(services);
        var database = services.GetRequiredService<Database>();
        foreach (Operation operation in Operations.All)
        {
            MapOperation(routes, operation, guard, database);
        }

        MapExtensions(routes, services, guard);
        MapWebhooks(routes, webhooks, database);
        HealthEndpoint.Map(routes);
        return routes;
    }

    private static void MapOperation(RouteGroupBuilder routes, Operation operation, ApiGuard guard, Database database)
    {
        IEndpointConventionBuilder endpoint = routes.MapMethods(
            operation.Path,
            [operation.Method],
            Responses.WithProblemDetails(HandleAsync)
        );
        if (operation.SkipsMiddleware)
        {
            endpoint.WithMetadata(new SkipsExtensionMiddleware(operation.Method));
        }

        async Task HandleAsync(HttpContext http)
        {
            if (!await guard.AdmitAsync(http, operation.Access))
            {
                return;
            }

            await database.CatchUpAsync();
            IResult response = await operation.HandleAsync(new ApiCall(http, operation.QueryNames));
            await response.ExecuteAsync(http);
        }
    }

    private static void MapExtensions(RouteGroupBuilder routes, IServiceProvider services, ApiGuard guard)
    {
        var extensions = new ExtensionEndpoints(services.GetRequiredService<HostCatalog>(), guard, services.GetRequiredService<HostLog>());
        routes.Map("/api/ext/{id}/{**path}", Responses.WithProblemDetails(extensions.HandleRouteAsync));
        routes.MapGet("/ext/{id}/{**path}", Responses.WithProblemDetails(extensions.HandleAssetAsync));
    }

    private static void MapWebhooks(RouteGroupBuilder routes, WebhookEndpoint webhooks, Database database)
    {
        routes.Map("/webhooks/{**path}", Responses.WithProblemDetails(HandleAsync));

        async Task HandleAsync(HttpContext http)
        {
            await database.CatchUpAsync();
            await webhooks.HandleAsync(http);
        }
    }
}
