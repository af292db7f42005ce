using System.IO.Enumeration;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;
using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting.Extensions;

/// <summary>Marks an endpoint that no extension's middleware sees, so that one which breaks every request can still be found and disabled.</summary>
internal sealed record SkipsExtensionMiddleware(string Method);

/// <summary>Puts the middleware of the active extensions in front of a web application's own.</summary>
internal sealed class MiddlewareFilter(HostCatalog catalog, HostLog log, IServiceProvider services) : IStartupFilter
{
    /// <summary>Routing has not run yet. The whole pattern is matched, with any prefix, so that no other path gets past a guard by ending like one of these.</summary>
    private (string Method, TemplateMatcher Path)[] Exempt =>
        field ??= [
            .. from endpoint in services.GetService<EndpointDataSource>()?.Endpoints.OfType<RouteEndpoint>() ?? []
            from mark in endpoint.Metadata.OfType<SkipsExtensionMiddleware>()
            select (mark.Method, new TemplateMatcher(new RouteTemplate(endpoint.RoutePattern), [])),
        ];

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app =>
        {
            app.Use(rest =>
                http => catalog.Current.Middleware is [_, ..] all && !IsExempt(http.Request) ? Invoke(http, all, 0, rest) : rest(http)
            );
            next(app);
        };

    private static Task RefuseAsync(HttpResponse response, string id)
    {
        response.Clear();
        (response.StatusCode, response.ContentType, response.Headers.XContentTypeOptions) = (
            StatusCodes.Status500InternalServerError,
            "application/problem+json; charset=utf-8",
            "nosniff"
        );
        return response.WriteAsync(
            NodeValue
                .CreateObject(
                    ("type", "about:blank"),
                    ("title", "Internal Server Error"),
                    ("status", response.StatusCode),
                    ("detail", $"The middleware of the extension '{id}' failed. The host's log says why.")
                )
                .ToJsonString()
        );
    }

    private bool IsExempt(HttpRequest request) =>
        Exempt.Any(route => HttpMethods.Equals(route.Method, request.Method) && route.Path.TryMatch(request.Path, []));

    private Task Invoke(HttpContext http, (Activation Owner, ExtensionMiddleware Middleware)[] all, int index, RequestDelegate rest)
    {
        while (index < all.Length && !FileSystemName.MatchesSimpleExpression(all[index].Middleware.PathPattern, http.Request.Path.Value))
        {
            index++;
        }

        return index == all.Length ? rest(http) : InvokeAsync(http, all, index, rest);
    }

    private async Task InvokeAsync(
        HttpContext http,
        (Activation Owner, ExtensionMiddleware Middleware)[] all,
        int index,
        RequestDelegate rest
    )
    {
        (Activation owner, ExtensionMiddleware middleware) = all[index];
        Exception? fromNext = null;
        owner.Enter();
        try
        {
            await middleware.Invoke(http, NextAsync);
        }
        catch (Exception e) when (e != fromNext && e is not BadHttpRequestException && !http.RequestAborted.IsCancellationRequested)
        {
            log.ExtensionFailed(owner.Extension.Id, $"Its middleware threw {e.GetType().Name}: {e.Message}");
            if (http.Response.HasStarted)
            {
                throw;
            }

            await RefuseAsync(http.Response, owner.Extension.Id);
        }
        finally
        {
            owner.Leave();
        }

        async Task NextAsync(HttpContext passed)
        {
            try
            {
                await Invoke(passed, all, index + 1, rest);
            }
            catch (Exception e)
            {
                fromNext = e;
                throw;
            }
        }
    }
}
