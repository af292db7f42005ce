using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace NodeSdk.Editor;

/// <summary>Serves the editor's page and files, which the build embeds in this assembly.</summary>
internal static class EditorFiles
{
    private const string PageName = "index.html";

    private const string ContentSecurityPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

    private const string NoPageMessage =
        "This build has no editor, because Node.js was missing or too old. "
        + "Install Node.js 20 (from 20.19) or 22.12 and later, and build again. The API works without it.";

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public static Task ServePageAsync(HttpContext http)
    {
        // The page's links are relative, so its path must end with a slash. The redirect is relative too, since a proxy may add a prefix.
        string path = (http.Request.PathBase + http.Request.Path).ToUriComponent();
        if (path.Length > 0 && !path.EndsWith('/'))
        {
            string lastSegment = path[(path.LastIndexOf('/') + 1)..];
            http.Response.Redirect($"./{lastSegment}/");
            return Task.CompletedTask;
        }

        return ServeAsync(http.Response, PageName, "no-cache", StatusCodes.Status503ServiceUnavailable, NoPageMessage);
    }

    /// <summary>Serves one of the page's files. A browser may cache it for good, because its name holds a hash of its content.</summary>
    public static Task ServeFileAsync(HttpContext http)
    {
        string name = (string)http.Request.RouteValues["file"]!;
        return ServeAsync(
            http.Response,
            name,
            "max-age=31536000, immutable",
            StatusCodes.Status404NotFound,
            "The editor has no such file."
        );
    }

    private static async Task ServeAsync(HttpResponse response, string name, string cacheControl, int statusIfMissing, string textIfMissing)
    {
        await using Stream? content = typeof(EditorFiles).Assembly.GetManifestResourceStream(name);
        response.Headers.ContentSecurityPolicy = ContentSecurityPolicy;
        response.Headers.XContentTypeOptions = "nosniff";
        if (content is null)
        {
            response.StatusCode = statusIfMissing;
            response.ContentType = "text/plain; charset=utf-8";
            await response.WriteAsync(textIfMissing);
            return;
        }

        response.ContentType = ContentTypes.TryGetContentType(name, out string? type) ? $"{type}; charset=utf-8" : "text/plain";
        response.ContentLength = content.Length;
        response.Headers.CacheControl = cacheControl;
        await content.CopyToAsync(response.Body);
    }
}
