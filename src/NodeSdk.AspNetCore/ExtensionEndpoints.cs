using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.AspNetCore;

/// <summary>Serves the routes and assets of whichever extensions are active.</summary>
internal sealed class ExtensionEndpoints(HostCatalog catalog, ApiGuard guard, HostLog log)
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    /// <summary>Serves <c>/api/ext/{id}/{path}</c> with the handler that the extension registered for it.</summary>
    public async Task HandleRouteAsync(HttpContext http)
    {
        Activation? activation = FindActivation(http);
        var path = new PathString("/" + http.Request.RouteValues["path"]);
        ExtensionRoute[] atPath = [.. activation?.Extension.Contributions.Routes.Where(route => route.Path.TryMatch(path, [])) ?? []];
        ExtensionRoute? route = Array.Find(atPath, route => route.Method == http.Request.Method);

        // Access is checked first, so that a caller who has none cannot learn which routes exist.
        Access access = HttpMethods.IsGet(http.Request.Method) ? Access.View : Access.Run;
        if (route is not { IsPublic: true } && !await guard.AdmitAsync(http, access))
        {
            return;
        }

        if (atPath.Length == 0)
        {
            throw new BadHttpRequestException("No active extension has this route.", StatusCodes.Status404NotFound);
        }

        var routeValues = new RouteValueDictionary();
        if (route is null || !route.Path.TryMatch(path, routeValues))
        {
            string allowed = string.Join(", ", atPath.Select(other => other.Method));
            http.Response.Headers.Allow = allowed;
            throw new BadHttpRequestException($"This route takes {allowed}.", StatusCodes.Status405MethodNotAllowed);
        }

        http.Request.RouteValues = routeValues;
        await InvokeAsync(http, activation!, route.Handler);
    }

    /// <summary>Serves <c>/ext/{id}/{path}</c> from the extension's assets.</summary>
    public async Task HandleAssetAsync(HttpContext http)
    {
        string path = http.Request.RouteValues["path"] as string ?? "";
        await using Stream asset = FindActivation(http)?.Extension.OpenAsset(path)
            ?? throw new BadHttpRequestException("No active extension has this asset.", StatusCodes.Status404NotFound);
        HttpResponse response = http.Response;
        response.ContentType = ContentTypes.TryGetContentType(path, out string? type) ? type : "application/octet-stream";

        // A page among the assets shares the editor's origin, and must not get at the editor's key without the permission ui:panel.
        response.Headers.ContentSecurityPolicy = "sandbox allow-scripts";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-cache";
        await asset.CopyToAsync(response.Body, http.RequestAborted);
    }

    private Activation? FindActivation(HttpContext http) =>
        Array.Find(catalog.Current.Active, active => active.Extension.Id.Equals(http.Request.RouteValues["id"]));

    /// <summary>Calls a handler with the extension's own services, and keeps the extension loaded until the handler returns.</summary>
    private async Task InvokeAsync(HttpContext http, Activation activation, RequestDelegate handler)
    {
        IServiceProvider applicationServices = http.RequestServices;
        activation.Enter();
        try
        {
            await using AsyncServiceScope scope = activation.Extension.Services.CreateAsyncScope();
            http.RequestServices = scope.ServiceProvider;
            await handler(http);
        }
        catch (Exception e) when (e is not (WorkflowException or BadHttpRequestException) && CanStillRespond(http))
        {
            log.ExtensionFailed(activation.Extension.Id, $"A route threw {e.GetType().Name}: {e.Message}");
            throw new BadHttpRequestException(
                $"The extension '{activation.Extension.Id}' failed. The host's log says why.",
                StatusCodes.Status500InternalServerError
            );
        }
        finally
        {
            http.RequestServices = applicationServices;
            activation.Leave();
        }
    }

    private static bool CanStillRespond(HttpContext http) => !http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested;
}
