using Microsoft.AspNetCore.Routing;
using NodeSdk.AspNetCore;
using NodeSdk.AspNetCore.Api;
using NodeSdk.AspNetCore.Webhooks;
using NodeSdk.Hosting.Extensions;
using NodeSdk.Hosting.Storage;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Serves the host that <c>AddNodeSdk</c> added.</summary>
public static class NodeSdkEndpointRouteBuilderExtensions
{
    /// <summary>
    /// Maps <c>/api</c>, <c>/webhooks</c>, <c>/ext</c> and <c>/health</c>. The API is guarded by those of the <see cref="NodeSdkPolicies"/> that
    /// the application defines, and otherwise by a key. Call it on a route group to put all under a prefix.
    /// </summary>
    public static IEndpointConventionBuilder MapNodeSdk(this IEndpointRouteBuilder endpoints)
    {
        IServiceProvider services = endpoints.ServiceProvider;
        RouteGroupBuilder all = ApiGuard.MapSelfGuarded(endpoints);
        (var guard, var webhooks, var database) = (
            new ApiGuard(services),
            new WebhookEndpoint(services),
            services.GetRequiredService<Database>()
        );
        foreach (Operation operation in Operations.All)
        {
            all.MapMethods(
                    operation.Path,
                    [operation.Method],
                    Replies.Explaining(async http =>
                    {
                        if (await guard.AdmitAsync(http, operation.Access))
                        {
                            await database.CatchUpAsync();
                            await (await operation.Handle(new ApiCall(http, operation.Query))).ExecuteAsync(http);
                        }
                    })
                )
                .WithMetadata(operation.SkipsMiddleware ? [new SkipsExtensionMiddleware(operation.Method)] : []);
        }

        var extensions = new ExtensionEndpoints(services.GetRequiredService<HostCatalog>(), guard, services.GetRequiredService<HostLog>());
        all.Map("/api/ext/{id}/{**path}", Replies.Explaining(extensions.HandleRouteAsync));
        all.MapGet("/ext/{id}/{**path}", Replies.Explaining(extensions.HandleAssetAsync));
        all.Map(
            "/webhooks/{**path}",
            Replies.Explaining(async http =>
            {
                await database.CatchUpAsync();
                await webhooks.HandleAsync(http);
            })
        );

        MapHealth(all);
        return all;
    }

    /// <summary>An application's own /health comes first.</summary>
    internal static void MapHealth(IEndpointRouteBuilder endpoints) =>
        endpoints.MapGet("/health", Replies.Explaining(CheckHealthAsync)).WithOrder(1);

    private static async Task CheckHealthAsync(HttpContext http)
    {
        await http.RequestServices.GetRequiredService<Database>().PingAsync();
        await Replies.Json(NodeSdk.NodeValue.CreateObject(("status", "healthy"))).ExecuteAsync(http);
    }
}
