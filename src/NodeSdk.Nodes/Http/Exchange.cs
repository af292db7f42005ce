using System.Net;
using System.Net.Http.Headers;
using System.Text;
using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Http;

/// <summary>Sends one request and follows its redirects. The graph's headers go only to the origin that the graph named, since any may be a credential.</summary>
internal sealed class Exchange(HttpRequest.Parameters p)
{
    private const int MaxRedirects = 10;

    /// <exception cref="FormatException">The address or a header cannot be sent, or the redirects cannot be followed.</exception>
    public async Task<HttpResponseMessage> SendAsync(HttpMessageInvoker client, CancellationToken cancellationToken)
    {
        (Uri url, var method, bool hasBody) = (WithQuery(), new HttpMethod(p.Method.ToString().ToUpperInvariant()), p.Body.HasValue);
        for (int redirects = 0; ; redirects++)
        {
            using HttpRequestMessage request = Build(url, method, hasBody);
            HttpResponseMessage response = await client.SendAsync(request, cancellationToken).ConfigureAwait(false);
            if ((int)response.StatusCode is not (301 or 302 or 303 or 307 or 308) || response.Headers.Location is not { } location)
            {
                return response;
            }

            response.Dispose();
            Uri next = new(url, location);
            url =
                redirects == MaxRedirects ? throw new FormatException($"There were more than {MaxRedirects} redirects.")
                : url.Scheme == Uri.UriSchemeHttps && next.Scheme != Uri.UriSchemeHttps
                    ? throw new FormatException("A redirect from https to another scheme is not followed.")
                : next;
            if (
                response.StatusCode == HttpStatusCode.SeeOther
                    ? method != HttpMethod.Head
                    : (int)response.StatusCode < 303 && method == HttpMethod.Post
            )
            {
                (method, hasBody) = (HttpMethod.Get, false);
            }
        }
    }

    private static void Add(HttpRequestMessage request, string name, string value)
    {
        if (value.Any(c => c is (< ' ' and not '\t') or > '~'))
        {
            throw new FormatException($"The header '{name}' holds a line break or a character beyond ASCII.");
        }

        HttpHeaders? headers = name.StartsWith("Content-", StringComparison.OrdinalIgnoreCase) ? request.Content?.Headers : request.Headers;
        if (name.Equals("Content-Type", StringComparison.OrdinalIgnoreCase))
        {
            headers?.Remove(name);
        }

        // The client frames the message itself.
        if (name.ToLowerInvariant() is "content-length" or "transfer-encoding" || headers?.TryAddWithoutValidation(name, value) == false)
        {
            throw new FormatException($"{((NodeValue)name).Brief()} is not a header that can be set.");
        }
    }

    private Uri WithQuery()
    {
        string added = string.Join(
            '&',
            from parameter in p.Query ?? new Dictionary<string, NodeValue>()
            from value in parameter.Value.Kind == NodeValueKind.Array ? parameter.Value.GetArray() : [parameter.Value]
            where !value.IsNull
            select $"{Uri.EscapeDataString(parameter.Key)}={Uri.EscapeDataString(value.AsText())}"
        );
        return added.Length == 0 ? p.Url : new Uri($"{p.Url.GetLeftPart(UriPartial.Query)}{(p.Url.Query.Length == 0 ? '?' : '&')}{added}");
    }

    private HttpRequestMessage Build(Uri url, HttpMethod method, bool hasBody)
    {
        if (url.Scheme is not ("http" or "https"))
        {
            throw new FormatException($"Only http and https can be used, not {url.Scheme}.");
        }

        var request = new HttpRequestMessage(method, url)
        {
            Content = hasBody
                ? new StringContent(
                    p.Body.Value.AsText(),
                    Encoding.UTF8,
                    p.Body.Value.Kind == NodeValueKind.String ? "text/plain" : "application/json"
                )
                : null,
        };
        IEnumerable<KeyValuePair<string, string>> headers = [.. p.Headers?.AsEnumerable() ?? [], .. p.SecretHeaders?.AsEnumerable() ?? []];
        bool isSameOrigin = url.Authority == p.Url.Authority && (url.Scheme == p.Url.Scheme || url.Scheme == Uri.UriSchemeHttps);
        foreach (
            (string name, string value) in p.BearerToken is null ? headers : headers.Append(new("Authorization", $"Bearer {p.BearerToken}"))
        )
        {
            if (isSameOrigin || name.ToLowerInvariant() is "content-type" or "accept" or "user-agent")
            {
                Add(request, name, value);
            }
        }

        if (!request.Headers.Contains("User-Agent"))
        {
            request.Headers.UserAgent.ParseAdd("NodeSdk");
        }

        return request;
    }
}
