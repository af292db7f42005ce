using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace NodeSdk.Hosting.Triggers;

/// <summary>Starts a run for each request to /webhooks/{path}.</summary>
[NodeProcessor("core:webhook", NodeCategory.Triggers, "http")]
internal sealed class Webhook : ITrigger<Webhook.Parameters, Webhook.Payload>
{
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
    }

    /// <param name="Path">What follows /webhooks/. It may have several steps, and matches in any letter case.</param>
    /// <param name="Secret">What a caller must send, as the header X-Webhook-Secret or as 'secret' in the query or the body.</param>
    /// <param name="Method">The method that it answers.</param>
    /// <param name="Hmac">Whether the caller signs the body with the secret (HMAC-SHA256), in place of sending it.</param>
    /// <param name="SignatureHeader">The header that holds the signature, in hex or base64, with or without 'sha256='.</param>
    /// <param name="Synchronous">Whether the caller waits, and gets the outputs.</param>
    public sealed record Parameters(
        [Configurable, MaxLength(200), RegularExpression("/?[A-Za-z0-9_~-][A-Za-z0-9._~-]*(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/?")]
            string Path,
        [Configurable, Secret, MinLength(1)] Optional<string> Secret,
        [Configurable] Verb Method = Verb.Post,
        [Configurable] bool Hmac = false,
        [Configurable, MinLength(1)] string SignatureHeader = "X-Webhook-Signature",
        [Configurable] bool Synchronous = false
    ) : IRecordRule
    {
        public string TrimmedPath() => Path.Trim('/');

        public string MethodName() =>
            Method switch
            {
                Verb.Get => "GET",
                Verb.Post => "POST",
                Verb.Put => "PUT",
                Verb.Patch => "PATCH",
                _ => "DELETE",
            };

        public string Route() => $"{MethodName()} /webhooks/{TrimmedPath()}";

        public string? Check() => Hmac && !Secret.HasValue ? "'hmac' needs a 'secret' to check signatures with." : null;
    }

    /// <param name="Body">The JSON, the text, or a form's fields. An uploaded file is { fileName, contentType, size, base64 }.</param>
    /// <param name="Headers">The headers, with their names in lower case.</param>
    /// <param name="Query">The query's values. A name that is repeated has an array.</param>
    /// <param name="Method">The request's method.</param>
    /// <param name="Ip">The caller's address.</param>
    /// <param name="Timestamp">When the request arrived.</param>
    public readonly record struct Payload(
        NodeValue Body,
        NodeValue Headers,
        NodeValue Query,
        string Method,
        string? Ip,
        DateTimeOffset Timestamp
    );

    /// <summary>Checks that no webhook among <paramref name="triggers"/> has a route that is taken.</summary>
    /// <exception cref="WorkflowException">Two of the triggers share a route, or one has the route of one of the others.</exception>
    public static void CheckRoutes(Trigger[] triggers, IEnumerable<Trigger> others)
    {
        IEnumerable<Trigger<Parameters, Payload>> all = others.Concat(triggers).OfType<Trigger<Parameters, Payload>>();
        foreach (Trigger<Parameters, Payload> webhook in triggers.OfType<Trigger<Parameters, Payload>>())
        {
            Trigger? owner = all.FirstOrDefault(other => other != webhook && HaveSameRoute(other.Parameters, webhook.Parameters));
            if (owner is not null)
            {
                throw new WorkflowException(
                    WorkflowFault.Conflict,
                    $"The workflow '{webhook.WorkflowId}' (trigger '{webhook.NodeId}') wants {webhook.Parameters.Route()}, "
                        + $"which the workflow '{owner.WorkflowId}' (trigger '{owner.NodeId}') has. Change one path, or disable one."
                );
            }
        }
    }

    private static bool HaveSameRoute(Parameters first, Parameters second) =>
        first.Method == second.Method && first.TrimmedPath().Equals(second.TrimmedPath(), StringComparison.OrdinalIgnoreCase);
}
