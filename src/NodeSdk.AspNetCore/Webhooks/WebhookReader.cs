using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace NodeSdk.AspNetCore.Webhooks;

/// <summary>Turns the parts of a request into JSON.</summary>
internal sealed class WebhookReader(GraphLimits limits)
{
    private static readonly NodeValue NoMembers = NodeValue.CreateObject();

    private readonly Func<string> _tooLarge = limits.InputTooLarge;

    /// <summary>The caller's credentials are masked, so that no run stores them.</summary>
    public static NodeValue HeadersOf(HttpRequest request)
    {
        var headers = new Member[request.Headers.Count];
        int count = 0;
        foreach ((string name, StringValues values) in request.Headers)
        {
            string key = name.ToLowerInvariant();
            headers[count++] = new Member(key, key is "authorization" or "proxy-authorization" or "cookie" ? "***" : values.ToString());
        }

        return NodeValue.FromMembers(headers);
    }

    public static NodeValue QueryOf(HttpRequest request) => request.QueryString.HasValue ? Gather(Fields(request.Query)) : NoMembers;

    public static string? AddressOf(HttpContext http) =>
        (
            http.Connection.RemoteIpAddress is { IsIPv4MappedToIPv6: true } mapped ? mapped.MapToIPv4() : http.Connection.RemoteIpAddress
        )?.ToString();

    public ValueTask<byte[]> ReadBytesAsync(HttpRequest request) => RequestBodies.ReadAsync(request, limits.MaxInputBytes, _tooLarge);

    /// <summary>The fault is returned, since a caller with no secret is to learn only that.</summary>
    public async ValueTask<(NodeValue Body, BadHttpRequestException? Fault)> TryParseAsync(HttpRequest request, byte[] bytes)
    {
        if (request.Headers.ContentEncoding is [{ } packing, ..] && !packing.Equals("identity", StringComparison.OrdinalIgnoreCase))
        {
            return (
                default,
                new BadHttpRequestException(
                    $"The body has the Content-Encoding {Wording.Quote(packing)}. Send it uncompressed.",
                    StatusCodes.Status415UnsupportedMediaType
                )
            );
        }

        try
        {
            // curl calls any body a form unless it is told otherwise, and a real form would have escaped the bracket.
            return (
                bytes.Length == 0 ? default
                : request.ContentType == "application/json"
                || (request.ContentType == "application/x-www-form-urlencoded" && bytes[0] is (byte)'{' or (byte)'[')
                    ? NodeValue.Parse(bytes, limits)
                : request.HasFormContentType ? await ReadFormAsync(request, bytes)
                : ReadText(bytes, request.GetTypedHeaders().ContentType),
                null
            );
        }
        catch (Exception e) when (e is JsonException or InvalidDataException or IOException)
        {
            return (
                default,
                new BadHttpRequestException($"The body is not {(e is JsonException ? "valid JSON" : "a valid form")}. {e.Message}")
            );
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return (
                default,
                new BadHttpRequestException(
                    "The body is not text in UTF-8 or in a known charset that Content-Type names. Send a file in a multipart form.",
                    StatusCodes.Status415UnsupportedMediaType
                )
            );
        }
    }

    private static IEnumerable<(string Name, NodeValue Value)> Fields(IEnumerable<KeyValuePair<string, StringValues>> fields) =>
        fields.SelectMany(field => field.Value.Select(value => (field.Key, (NodeValue)value)));

    /// <summary>A name that occurs more than once gets an array.</summary>
    private static NodeValue Gather(IEnumerable<(string Name, NodeValue Value)> fields) =>
        NodeValue.CreateObject(
            fields
                .GroupBy(field => field.Name, field => field.Value)
                .Select(name => (name.Key, name.Count() == 1 ? name.First() : NodeValue.CreateArray(name)))
        );

    private static async Task<NodeValue> ReadFormAsync(HttpRequest request, byte[] bytes)
    {
        request.Body = new MemoryStream(bytes);
        IFormCollection form = await request.ReadFormAsync(request.HttpContext.RequestAborted);
        List<(string, NodeValue)> fields = [.. Fields(form)];
        foreach (IFormFile file in form.Files)
        {
            using var content = new MemoryStream();
            await file.CopyToAsync(content);
            fields.Add(
                (
                    file.Name,
                    NodeValue.CreateObject(
                        ("fileName", file.FileName),
                        ("contentType", file.ContentType),
                        ("size", file.Length),
                        ("base64", Convert.ToBase64String(content.ToArray()))
                    )
                )
            );
        }

        return Gather(fields);
    }

    /// <summary>With no type at all, what looks like JSON is read as that.</summary>
    private NodeValue ReadText(byte[] bytes, MediaTypeHeaderValue? type)
    {
        string? charset = type is null ? null : HeaderUtilities.RemoveQuotes(type.Charset).Value;
        (Encoding marked, int markLength) = TextEncodings.Detect(bytes);
        Encoding encoding =
            markLength > 0 || charset is null
                ? marked
                : CodePagesEncodingProvider.Instance.GetEncoding(charset)
                    ?? Encoding.GetEncoding(charset, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        string text = encoding.GetString(bytes.AsSpan(markLength));
        bool isJson = type is null
            ? text.AsSpan().TrimStart() is ['{' or '[', ..]
            : type.SubType.Equals("json", StringComparison.OrdinalIgnoreCase)
                || type.Suffix.Equals("json", StringComparison.OrdinalIgnoreCase);
        return isJson ? NodeValue.Parse(Encoding.UTF8.GetBytes(text), limits) : text;
    }
}
