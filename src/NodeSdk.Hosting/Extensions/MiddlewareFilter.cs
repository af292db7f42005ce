using System.IO.Enumeration;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;
using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting.Extensions;

/// <summary>Puts the middleware of the active extensions in front of a web application's own.</summary>
internal sealed class MiddlewareFilter(HostCatalog catalog, HostLog log, IServiceProvider services) : IStartupFilter
{
    /// <summary>
    /// The endpoints that no extension's middleware sees. Routing has not run yet, so this class matches them itself. It matches the whole
    /// pattern with any prefix, so that no other path gets past a guard by ending like one of these.
    /// </summary>
    private (string Method, TemplateMatcher Path)[] ExemptRoutes =>
        field ??= [
            .. from endpoint in services.GetService<EndpointDataSource>()?.Endpoints.OfType<RouteEndpoint>() ?? []
            from marker in endpoint.Metadata.OfType<SkipsExtensionMiddleware>()
            select (marker.Method, new TemplateMatcher(new RouteTemplate(endpoint.RoutePattern), [])),
        ];

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app =>
        {
            app.Use(application => http => HandleAsync(http, application));
            next(app);
        };

    private static Task WriteFailureAsync(HttpResponse response, string id)
    {
        response.Clear();
        response.StatusCode = StatusCodes.Status500InternalServerError;
        response.ContentType = "application/problem+json; charset=utf-8";
        response.Headers.XContentTypeOptions = "nosniff";

        NodeValue problem = NodeValue.CreateObject(
            ("type", "about:blank"),
            ("title", "Internal Server Error"),
            ("status", response.StatusCode),
            ("detail", $"The middleware of the extension '{id}' failed. The host's log says why.")
        );
        return response.WriteAsync(problem.ToJsonString());
    }

    private Task HandleAsync(HttpContext http, RequestDelegate application)
    {
        (Activation Owner, ExtensionMiddleware Middleware)[] chain = catalog.Current.Middleware;
        if (chain.Length == 0 || IsExempt(http.Request))
        {
            return application(http);
        }

        return InvokeFromAsync(http, chain, start: 0, application);
    }

    private bool IsExempt(HttpRequest request) =>
        ExemptRoutes.Any(route => HttpMethods.Equals(route.Method, request.Method) && route.Path.TryMatch(request.Path, []));

    /// <summary>Calls the first middleware from <paramref name="start"/> on that matches the path, or else the application.</summary>
    private Task InvokeFromAsync(
        HttpContext http,
        (Activation Owner, ExtensionMiddleware Middleware)[] chain,
        int start,
        RequestDelegate application
    )
    {
        for (int index = start; index < chain.Length; index++)
        {
            if (FileSystemName.MatchesSimpleExpression(chain[index].Middleware.PathPattern, http.Request.Path.Value))
            {
                return InvokeAtAsync(http, chain, index, application);
            }
        }

        return application(http);
    }

    /// <summary>Calls one middleware. Its extension is blamed for what it throws, but not for what only passes through it.</summary>
    private async Task InvokeAtAsync(
        HttpContext http,
        (Activation Owner, ExtensionMiddleware Middleware)[] chain,
        int index,
        RequestDelegate application
    )
    {
        (Activation owner, ExtensionMiddleware middleware) = chain[index];
        Exception? thrownByNext = null;
        owner.Enter();
        try
        {
            await middleware.Invoke(http, NextAsync);
        }
        catch (Exception e) when (e != thrownByNext && e is not BadHttpRequestException && !http.RequestAborted.IsCancellationRequested)
        {
            log.ExtensionFailed(owner.Extension.Id, $"Its middleware threw {e.GetType().Name}: {e.Message}");
            if (http.Response.HasStarted)
            {
                throw;
            }

            await WriteFailureAsync(http.Response, owner.Extension.Id);
        }
        finally
        {
            owner.Leave();
        }

        async Task NextAsync(HttpContext passed)
        {
            try
            {
                await InvokeFromAsync(passed, chain, index + 1, application);
            }
            catch (Exception e)
            {
                thrownByNext = e;
                throw;
            }
        }
    }
}
