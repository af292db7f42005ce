using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace NodeSdk.Editor;

/// <summary>The files that the build has embedded.</summary>
internal static class Bundle
{
    private const string Page = "index.html";

    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public static Task ServePageAsync(HttpContext http)
    {
        // The page's links are relative, and so need the slash after a prefix. The address is relative too, for a proxy that adds to the path.
        if ((http.Request.PathBase + http.Request.Path).ToUriComponent() is [.., not '/'] path)
        {
            http.Response.Redirect($"./{path[(path.LastIndexOf('/') + 1)..]}/");
            return Task.CompletedTask;
        }

        return ServeAsync(
            http.Response,
            Page,
            "no-cache",
            StatusCodes.Status503ServiceUnavailable,
            "This build has no editor, because Node.js was missing. Install Node.js 20.19 or later, and build again. The API works without it."
        );
    }

    /// <summary>A file's name holds a hash of its content.</summary>
    public static Task ServeFileAsync(HttpContext http) =>
        ServeAsync(
            http.Response,
            (string)http.Request.RouteValues["file"]!,
            "max-age=31536000, immutable",
            StatusCodes.Status404NotFound,
            "The editor has no such file."
        );

    private static async Task ServeAsync(HttpResponse response, string name, string caching, int statusIfMissing, string textIfMissing)
    {
        await using Stream? content = typeof(Bundle).Assembly.GetManifestResourceStream(name);
        (response.Headers.ContentSecurityPolicy, response.Headers.XContentTypeOptions) = (Policy, "nosniff");
        if (content is null)
        {
            (response.StatusCode, response.ContentType) = (statusIfMissing, "text/plain; charset=utf-8");
            await response.WriteAsync(textIfMissing);
            return;
        }

        (response.ContentType, response.ContentLength, response.Headers.CacheControl) = (
            ContentTypes.TryGetContentType(name, out string? type) ? $"{type}; charset=utf-8" : "text/plain",
            content.Length,
            caching
        );
        await content.CopyToAsync(response.Body);
    }
}
