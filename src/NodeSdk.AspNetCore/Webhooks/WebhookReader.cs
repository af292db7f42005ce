using System.Net;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace NodeSdk.AspNetCore.Webhooks;

/// <summary>Turns the headers, query and body of a webhook's request into JSON.</summary>
internal sealed class WebhookReader(GraphLimits limits)
{
    private static readonly NodeValue EmptyObject = NodeValue.CreateObject();

    private readonly Func<string> _tooLargeMessage = limits.InputTooLarge;

    /// <summary>
    /// Reads the headers, with their names in lower case. The caller's credentials are masked, so that no run stores them.
    /// </summary>
    public static NodeValue HeadersOf(HttpRequest request)
    {
        var headers = new Member[request.Headers.Count];
        int count = 0;
        foreach ((string name, StringValues values) in request.Headers)
        {
            string key = name.ToLowerInvariant();
            bool isCredential = key is "authorization" or "proxy-authorization" or "cookie";
            headers[count++] = new Member(key, isCredential ? "***" : values.ToString());
        }

        return NodeValue.FromMembers(headers);
    }

    public static NodeValue QueryOf(HttpRequest request) => request.QueryString.HasValue ? ToObject(Flatten(request.Query)) : EmptyObject;

    /// <summary>Returns the caller's IP address, written as IPv4 where it is one.</summary>
    public static string? AddressOf(HttpContext http)
    {
        IPAddress? address = http.Connection.RemoteIpAddress;
        return address is { IsIPv4MappedToIPv6: true } ? address.MapToIPv4().ToString() : address?.ToString();
    }

    public ValueTask<byte[]> ReadBytesAsync(HttpRequest request) =>
        RequestBodies.ReadAsync(request, limits.MaxInputBytes, _tooLargeMessage);

    /// <summary>
    /// Parses the body as JSON, a form or text. An error is returned and not thrown, because a caller without the secret must be told
    /// only that the secret is wrong.
    /// </summary>
    public async ValueTask<(NodeValue Body, BadHttpRequestException? Error)> TryParseAsync(HttpRequest request, byte[] bytes)
    {
        if (request.Headers.ContentEncoding is [{ } encoding, ..] && !encoding.Equals("identity", StringComparison.OrdinalIgnoreCase))
        {
            string message = $"The body has the Content-Encoding {Wording.Quote(encoding)}. Send it uncompressed.";
            return (NodeValue.Null, UnsupportedMediaType(message));
        }

        if (bytes.Length == 0)
        {
            return (NodeValue.Null, null);
        }

        try
        {
            if (IsPlainJson(request.ContentType, bytes))
            {
                return (NodeValue.Parse(bytes, limits), null);
            }

            if (request.HasFormContentType)
            {
                return (await ReadFormAsync(request, bytes), null);
            }

            return (ReadText(bytes, request.GetTypedHeaders().ContentType), null);
        }
        catch (JsonException e)
        {
            return (NodeValue.Null, new BadHttpRequestException($"The body is not valid JSON. {e.Message}"));
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            return (NodeValue.Null, new BadHttpRequestException($"The body is not a valid form. {e.Message}"));
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            const string Message =
                "The body is not text in UTF-8 or in a known charset that Content-Type names. Send a file in a multipart form.";
            return (NodeValue.Null, UnsupportedMediaType(Message));
        }
    }

    /// <summary>Tells whether the body can be parsed as JSON just as it is, with no charset to decode.</summary>
    private static bool IsPlainJson(string? contentType, byte[] bytes) =>
        contentType switch
        {
            "application/json" => true,

            // curl calls any body a form unless it is told otherwise, and a real form would have escaped the bracket.
            "application/x-www-form-urlencoded" => bytes[0] is (byte)'{' or (byte)'[',
            _ => false,
        };

    private static async Task<NodeValue> ReadFormAsync(HttpRequest request, byte[] bytes)
    {
        request.Body = new MemoryStream(bytes);
        IFormCollection form = await request.ReadFormAsync(request.HttpContext.RequestAborted);
        List<(string, NodeValue)> fields = [.. Flatten(form)];
        foreach (IFormFile file in form.Files)
        {
            using var content = new MemoryStream();
            await file.CopyToAsync(content);
            NodeValue json = NodeValue.CreateObject(
                ("fileName", file.FileName),
                ("contentType", file.ContentType),
                ("size", file.Length),
                ("base64", Convert.ToBase64String(content.ToArray()))
            );
            fields.Add((file.Name, json));
        }

        return ToObject(fields);
    }

    /// <summary>Decodes the body, and returns it parsed if it is JSON and otherwise as a string.</summary>
    private NodeValue ReadText(byte[] bytes, MediaTypeHeaderValue? type)
    {
        string text = Decode(bytes, type);
        if (IsJson(text, type))
        {
            return NodeValue.Parse(Encoding.UTF8.GetBytes(text), limits);
        }

        return text;
    }

    /// <summary>Decodes text by its byte order mark, or else by the charset of its content type, or else as UTF-8.</summary>
    private static string Decode(byte[] bytes, MediaTypeHeaderValue? type)
    {
        string? charset = type is null ? null : HeaderUtilities.RemoveQuotes(type.Charset).Value;
        (Encoding encoding, int markLength) = TextEncodings.Detect(bytes);
        if (markLength == 0 && charset is not null)
        {
            encoding = CodePagesEncodingProvider.Instance.GetEncoding(charset)
                ?? Encoding.GetEncoding(charset, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }

        return encoding.GetString(bytes.AsSpan(markLength));
    }

    /// <summary>Tells whether a text is JSON by its content type or, if it has none, by its first character.</summary>
    private static bool IsJson(string text, MediaTypeHeaderValue? type)
    {
        if (type is null)
        {
            return text.AsSpan().TrimStart() is ['{' or '[', ..];
        }

        return type.SubType.Equals("json", StringComparison.OrdinalIgnoreCase)
            || type.Suffix.Equals("json", StringComparison.OrdinalIgnoreCase);
    }

    private static IEnumerable<(string Name, NodeValue Value)> Flatten(IEnumerable<KeyValuePair<string, StringValues>> fields) =>
        fields.SelectMany(field => field.Value.Select(value => (field.Key, (NodeValue)value)));

    /// <summary>Makes an object of fields. A name that occurs more than once gets an array of its values.</summary>
    private static NodeValue ToObject(IEnumerable<(string Name, NodeValue Value)> fields)
    {
        var byName = fields.GroupBy(field => field.Name, field => field.Value);
        return NodeValue.CreateObject(
            byName.Select(values => (values.Key, values.Count() == 1 ? values.First() : NodeValue.CreateArray(values)))
        );
    }

    private static BadHttpRequestException UnsupportedMediaType(string message) => new(message, StatusCodes.Status415UnsupportedMediaType);
}
