using System.Net;
using System.Net.Http.Headers;
using System.Text;
using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Http;

/// <summary>
/// Sends one request and follows its redirects. The graph's headers go only to the origin that the graph named, since any of them may
/// be a credential.
/// </summary>
internal sealed class Exchange(HttpRequest.Parameters p)
{
    private const int MaxRedirects = 10;

    /// <summary>Returns the first response that is not a redirect.</summary>
    /// <exception cref="FormatException">The address or a header cannot be sent, or the redirects cannot be followed.</exception>
    public async Task<HttpResponseMessage> SendAsync(HttpMessageInvoker client, CancellationToken cancellationToken)
    {
        Uri url = BuildUrl();
        var method = new HttpMethod(p.Method.ToString().ToUpperInvariant());
        bool hasBody = p.Body.HasValue;
        int redirects = 0;
        while (true)
        {
            using HttpRequestMessage request = BuildRequest(url, method, hasBody);
            HttpResponseMessage response = await client.SendAsync(request, cancellationToken).ConfigureAwait(false);
            if (!IsRedirect(response.StatusCode) || response.Headers.Location is not { } location)
            {
                return response;
            }

            response.Dispose();
            var next = new Uri(url, location);
            if (redirects == MaxRedirects)
            {
                throw new FormatException($"There were more than {MaxRedirects} redirects.");
            }

            if (url.Scheme == Uri.UriSchemeHttps && next.Scheme != Uri.UriSchemeHttps)
            {
                throw new FormatException("A redirect from https to another scheme is not followed.");
            }

            url = next;
            redirects++;
            if (RedirectsToGet(response.StatusCode, method))
            {
                method = HttpMethod.Get;
                hasBody = false;
            }
        }
    }

    private static bool IsRedirect(HttpStatusCode status) => (int)status is 301 or 302 or 303 or 307 or 308;

    /// <summary>Returns whether a redirect is followed with a GET that has no body, as browsers do.</summary>
    private static bool RedirectsToGet(HttpStatusCode status, HttpMethod method) =>
        status switch
        {
            HttpStatusCode.SeeOther => method != HttpMethod.Head,
            HttpStatusCode.MovedPermanently or HttpStatusCode.Found => method == HttpMethod.Post,
            _ => false,
        };

    private static bool IsSafeForAnyOrigin(string header) => header.ToLowerInvariant() is "content-type" or "accept" or "user-agent";

    private static StringContent ToContent(NodeValue body) =>
        new(body.AsText(), Encoding.UTF8, body.Kind == NodeValueKind.String ? "text/plain" : "application/json");

    private static void AddHeader(HttpRequestMessage request, string name, string value)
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
        bool isFraming = name.ToLowerInvariant() is "content-length" or "transfer-encoding";
        if (isFraming || (headers is not null && !headers.TryAddWithoutValidation(name, value)))
        {
            throw new FormatException($"{ValueText.Describe(name)} is not a header that can be set.");
        }
    }

    /// <summary>Returns the node's address with its query parameters added.</summary>
    private Uri BuildUrl()
    {
        List<string> pairs = [];
        foreach ((string name, NodeValue given) in p.Query ?? new Dictionary<string, NodeValue>())
        {
            IEnumerable<NodeValue> values = given.Kind == NodeValueKind.Array ? given.GetArray() : [given];
            foreach (NodeValue value in values.Where(value => !value.IsNull))
            {
                pairs.Add($"{Uri.EscapeDataString(name)}={Uri.EscapeDataString(value.AsText())}");
            }
        }

        if (pairs.Count == 0)
        {
            return p.Url;
        }

        char separator = p.Url.Query.Length == 0 ? '?' : '&';
        return new Uri($"{p.Url.GetLeftPart(UriPartial.Query)}{separator}{string.Join('&', pairs)}");
    }

    private HttpRequestMessage BuildRequest(Uri url, HttpMethod method, bool hasBody)
    {
        if (url.Scheme is not ("http" or "https"))
        {
            throw new FormatException($"Only http and https can be used, not {url.Scheme}.");
        }

        var request = new HttpRequestMessage(method, url) { Content = hasBody ? ToContent(p.Body.Value) : null };
        bool isSameOrigin = url.Authority == p.Url.Authority && (url.Scheme == p.Url.Scheme || url.Scheme == Uri.UriSchemeHttps);
        foreach ((string name, string value) in ListHeaders())
        {
            if (isSameOrigin || IsSafeForAnyOrigin(name))
            {
                AddHeader(request, name, value);
            }
        }

        if (!request.Headers.Contains("User-Agent"))
        {
            request.Headers.UserAgent.ParseAdd("NodeSdk");
        }

        return request;
    }

    private List<KeyValuePair<string, string>> ListHeaders()
    {
        List<KeyValuePair<string, string>> headers = [.. p.Headers?.AsEnumerable() ?? [], .. p.SecretHeaders?.AsEnumerable() ?? []];
        if (p.BearerToken is not null)
        {
            headers.Add(new("Authorization", $"Bearer {p.BearerToken}"));
        }

        return headers;
    }
}
