using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.AspNetCore;

/// <summary>Serves the routes and assets of whichever extensions are active.</summary>
internal sealed class ExtensionEndpoints(HostCatalog catalog, ApiGuard guard, HostLog log)
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    /// <summary>Only a public route tells a caller with no access anything, even that it exists.</summary>
    public async Task HandleRouteAsync(HttpContext http)
    {
        (Activation? owner, var path) = (Find(http), new PathString("/" + http.Request.RouteValues["path"]));
        ExtensionRoute[] atPath = [.. owner?.Extension.Contributions.Routes.Where(route => route.Path.TryMatch(path, [])) ?? []];
        ExtensionRoute? route = Array.Find(atPath, route => route.Method == http.Request.Method);
        if (
            route is not { IsPublic: true }
            && !await guard.AdmitAsync(http, HttpMethods.IsGet(http.Request.Method) ? Access.View : Access.Run)
        )
        {
            return;
        }

        var values = new RouteValueDictionary();
        http.Request.RouteValues =
            route?.Path.TryMatch(path, values) == true
                ? values
                : throw (
                    atPath.Length == 0
                        ? new BadHttpRequestException("No active extension has this route.", StatusCodes.Status404NotFound)
                        : new BadHttpRequestException(
                            $"This route takes {http.Response.Headers.Allow = string.Join(", ", atPath.Select(other => other.Method))}.",
                            StatusCodes.Status405MethodNotAllowed
                        )
                );
        await InvokeAsync(http, owner!, route.Handler);
    }

    public async Task HandleAssetAsync(HttpContext http)
    {
        string path = http.Request.RouteValues["path"] as string ?? "";
        await using Stream asset = Find(http)?.Extension.OpenAsset(path)
            ?? throw new BadHttpRequestException("No active extension has this asset.", StatusCodes.Status404NotFound);
        http.Response.ContentType = ContentTypes.TryGetContentType(path, out string? type) ? type : "application/octet-stream";

        // A page among the assets shares the editor's origin, and must not get at its key without the permission ui:panel.
        (http.Response.Headers.ContentSecurityPolicy, http.Response.Headers.XContentTypeOptions, http.Response.Headers.CacheControl) = (
            "sandbox allow-scripts",
            "nosniff",
            "no-cache"
        );
        await asset.CopyToAsync(http.Response.Body, http.RequestAborted);
    }

    private Activation? Find(HttpContext http) =>
        Array.Find(catalog.Current.Active, active => active.Extension.Id.Equals(http.Request.RouteValues["id"]));

    private async Task InvokeAsync(HttpContext http, Activation owner, RequestDelegate handler)
    {
        IServiceProvider hostServices = http.RequestServices;
        owner.Enter();
        try
        {
            await using AsyncServiceScope scope = owner.Extension.Services.CreateAsyncScope();
            http.RequestServices = scope.ServiceProvider;
            await handler(http);
        }
        catch (Exception e)
            when (e is not (WorkflowException or BadHttpRequestException)
                && !http.Response.HasStarted
                && !http.RequestAborted.IsCancellationRequested
            )
        {
            log.ExtensionFailed(owner.Extension.Id, $"A route threw {e.GetType().Name}: {e.Message}");
            throw new BadHttpRequestException(
                $"The extension '{owner.Extension.Id}' failed. The host's log says why.",
                StatusCodes.Status500InternalServerError
            );
        }
        finally
        {
            http.RequestServices = hostServices;
            owner.Leave();
        }
    }
}
