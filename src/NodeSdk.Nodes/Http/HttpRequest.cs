using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using NodeSdk.Linked;
using NodeSdk.Nodes.Formats;

namespace NodeSdk.Nodes.Http;

/// <summary>Sends an HTTP request. It refuses loopback, private and link-local addresses unless the application allows them.</summary>
[NodeProcessor("core:http", NodeCategory.Integrations, Label = "HTTP request")]
internal sealed class HttpRequest(HttpAccessOptions? access = null) : IAsyncNode<HttpRequest.Parameters, HttpRequest.Outputs>
{
    /// <summary>The HTTP methods.</summary>
    public enum Verb
    {
        [JsonStringEnumMemberName("GET")]
        Get,

        [JsonStringEnumMemberName("POST")]
        Post,

        [JsonStringEnumMemberName("PUT")]
        Put,

        [JsonStringEnumMemberName("PATCH")]
        Patch,

        [JsonStringEnumMemberName("DELETE")]
        Delete,

        [JsonStringEnumMemberName("HEAD")]
        Head,

        [JsonStringEnumMemberName("OPTIONS")]
        Options,
    }

    /// <param name="Url">The http or https address. Values that a template puts in after its start are percent-encoded.</param>
    /// <param name="Method">The method.</param>
    /// <param name="Query">Parameters to add to the address. An array repeats its name, and null is left out.</param>
    /// <param name="Headers">Headers.</param>
    /// <param name="SecretHeaders">Headers that are masked, such as an API key.</param>
    /// <param name="BearerToken">A token for the Authorization header.</param>
    /// <param name="Body">A string is sent as it is, and anything else as JSON.</param>
    /// <param name="TimeoutSeconds">The time for the whole exchange.</param>
    /// <param name="FailOnError">Whether a status of 400 or more is an error.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] Uri Url,
        [Connectable, Configurable] Verb Method = Verb.Get,
        [Connectable, Configurable] IReadOnlyDictionary<string, NodeValue>? Query = null,
        [Connectable, Configurable] IReadOnlyDictionary<string, string>? Headers = null,
        [Connectable, Configurable, Secret] IReadOnlyDictionary<string, string>? SecretHeaders = null,
        [Connectable, Configurable, Secret] string? BearerToken = null,
        [Connectable, Configurable] Optional<NodeValue> Body = default,
        [Configurable, Range(1, 86_400)] int TimeoutSeconds = 100,
        [Configurable] bool FailOnError = true
    );

    /// <param name="Status">The status code.</param>
    /// <param name="Headers">The response's headers, by their names in lower case.</param>
    /// <param name="Body">The body: a value if it is JSON, and otherwise text.</param>
    public readonly record struct Outputs(int Status, IReadOnlyDictionary<string, string> Headers, [Port(Primary = true)] NodeValue Body);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(p.TimeoutSeconds), context.TimeProvider);
        using var linked = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, context.CancellationToken);
        try
        {
            HttpMessageInvoker client = GuardedClient.For(access);
            using HttpResponseMessage response = await new Exchange(p).SendAsync(client, linked.Token).ConfigureAwait(false);
            Stream content = await response.Content.ReadAsStreamAsync(linked.Token).ConfigureAwait(false);
            byte[]? bytes = await Payloads.ReadAsync(content, context.Limits, linked.Token).ConfigureAwait(false);
            if (bytes is null)
            {
                return Payloads.TooLarge("The response", context.Limits);
            }

            context.Report("bytes", bytes.Length);
            return Responses.Interpret(response, bytes, p.FailOnError, context);
        }
        catch (Exception e) when (!context.CancellationToken.IsCancellationRequested && Responses.Explain(e, p) is { } error)
        {
            return error;
        }
    }
}
