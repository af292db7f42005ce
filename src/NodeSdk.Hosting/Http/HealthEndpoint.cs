using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Http;

/// <summary>The route <c>/health</c>, which a server has even if it serves no API.</summary>
internal static class HealthEndpoint
{
    /// <summary>Maps the route with a low priority, so that an application's own <c>/health</c> takes precedence.</summary>
    public static void Map(IEndpointRouteBuilder endpoints) =>
        endpoints.MapGet("/health", Responses.WithProblemDetails(CheckHealthAsync)).WithOrder(1);

    private static async Task CheckHealthAsync(HttpContext http)
    {
        await http.RequestServices.GetRequiredService<Database>().PingAsync();
        await Responses.Json(NodeValue.CreateObject(("status", "healthy"))).ExecuteAsync(http);
    }
}
