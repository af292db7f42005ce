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
    /// Maps <c>/api</c>, <c>/webhooks</c>, <c>/ext</c> and <c>/health</c>. The API is guarded by those of the <see cref="NodeSdkPolicies"/> that
    /// the application defines, and otherwise by a key. Call it on a route group to put all under a prefix.
    /// </summary>
    public static IEndpointConventionBuilder MapNodeSdk(this IEndpointRouteBuilder endpoints)
    {
        IServiceProvider services = endpoints.ServiceProvider;
        RouteGroupBuilder all = SelfGuardedRoutes.MapGroup(endpoints);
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
                    Responses.Explaining(async http =>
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
        all.Map("/api/ext/{id}/{**path}", Responses.Explaining(extensions.HandleRouteAsync));
        all.MapGet("/ext/{id}/{**path}", Responses.Explaining(extensions.HandleAssetAsync));
        all.Map(
            "/webhooks/{**path}",
            Responses.Explaining(async http =>
            {
                await database.CatchUpAsync();
                await webhooks.HandleAsync(http);
            })
        );

        HealthEndpoint.Map(all);
        return all;
    }
}
