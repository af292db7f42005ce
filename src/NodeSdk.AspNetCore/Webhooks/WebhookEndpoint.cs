using NodeSdk.Hosting.Triggers;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AspNetCore.Webhooks;

/// <summary>Answers <c>/webhooks/{path}</c>: it finds the trigger, checks the caller, and fires it.</summary>
internal sealed class WebhookEndpoint(IServiceProvider services)
{
    private const string SecretHeader = "x-webhook-secret";
    private const string SecretField = "secret";

    /// <summary>A shorter secret could be part of innocent data, which masking it would spoil.</summary>
    private const int ShortestMasked = 8;

    private readonly WorkflowRegistry _registry = services.GetRequiredService<WorkflowRegistry>();
    private readonly TimeProvider _clock = services.GetRequiredService<TimeProvider>();
    private readonly WebhookReader _reader = new(services.GetRequiredService<NodeSdkOptions>().Graphs.Limits);

    public async Task HandleAsync(HttpContext http)
    {
        HttpRequest request = http.Request;
        Trigger<Webhook.Parameters, Webhook.Payload> trigger = FindTrigger(http);
        byte[] bytes = await _reader.ReadBytesAsync(request);
        (NodeValue body, BadHttpRequestException? unreadable) = await _reader.TryParseAsync(request, bytes);
        var payload = new Webhook.Payload(
            body,
            WebhookReader.HeadersOf(request),
            WebhookReader.QueryOf(request),
            request.Method,
            WebhookReader.AddressOf(http),
            _clock.GetUtcNow()
        );
        payload = trigger.Parameters.Secret.TryGetValue(out string? secret)
            ? Authenticate(payload, request, bytes, trigger.Parameters, secret)
            : payload;
        var start = new RunRequest
        {
            IsSynchronous = trigger.Parameters.Synchronous,
            IdempotencyKey = request.Headers["Idempotency-Key"].FirstOrDefault(),
        };
        WorkflowRun? run = await trigger.FireAsync(unreadable is null ? payload : throw unreadable, start, http.RequestAborted);
        http.Response.Headers["X-Run-Id"] = run?.Id;
        await Answer(run, start.IsSynchronous).ExecuteAsync(http);
    }

    private static IResult Answer(WorkflowRun? run, bool isSynchronous) =>
        run switch
        {
            null => Results.NoContent(),
            _ when !isSynchronous || !run.IsFinished => Responses.Json(
                NodeValue.CreateObject(("runId", run.Id)),
                StatusCodes.Status202Accepted
            ),
            { Status: WorkflowRunStatus.Completed } => Responses.Json(run.Outputs),

            // An exception's message is for the operator, who has the API, and not for whoever calls the webhook.
            { Error: null or { Code: NodeErrorCode.INTERNAL_ERROR } } => Responses.Problem(
                StatusCodes.Status500InternalServerError,
                $"The run {(run.Error is null ? "was cancelled" : "failed")}.",
                ("runId", run.Id)
            ),
            { Error: var error } => Responses.Problem(StatusOf(error), error.Message, ("runId", run.Id), ("error", error.ToNodeValue())),
        };

    private static int StatusOf(NodeError error) =>
        error.Code switch
        {
            NodeErrorCode.VALIDATION_ERROR => StatusCodes.Status400BadRequest,
            NodeErrorCode.TIMEOUT => StatusCodes.Status504GatewayTimeout,
            _ => StatusCodes.Status500InternalServerError,
        };

    /// <summary>Returns the payload without the secret, wherever that came.</summary>
    private static Webhook.Payload Authenticate(
        Webhook.Payload payload,
        HttpRequest request,
        byte[] bytes,
        Webhook.Parameters webhook,
        string secret
    )
    {
        NodeValue[] given = [payload.Headers.Find(SecretHeader), payload.Query.Find(SecretField), payload.Body.Find(SecretField)];
        if (
            webhook.Hmac
                ? !Secrets.IsSigned(bytes, request.Headers[webhook.SignatureHeader].ToString(), secret)
                : !given.Any(value => value.Text is { } text && Secrets.AreEqual(text, secret))
        )
        {
            throw new BadHttpRequestException(
                webhook.Hmac
                    ? $"The header {webhook.SignatureHeader} is missing, or is not the body's signature."
                    : "The webhook's secret is missing or wrong.",
                StatusCodes.Status401Unauthorized
            );
        }

        // It may be elsewhere too: a proxy can copy the URL, with its query, into a header.
        var copies = new Observing.SecretSet(secret.Length >= ShortestMasked ? [secret] : []);
        return payload with
        {
            Headers = copies.Mask(payload.Headers.Without(SecretHeader)),
            Query = copies.Mask(payload.Query.Without(SecretField)),
            Body = copies.Mask(given[2].Text == secret ? payload.Body.Without(SecretField) : payload.Body),
        };
    }

    private Trigger<Webhook.Parameters, Webhook.Payload> FindTrigger(HttpContext http)
    {
        Trigger<Webhook.Parameters, Webhook.Payload>[] webhooks = _registry.WebhooksAt(
            (http.Request.RouteValues["path"] as string ?? "").TrimEnd('/')
        );
        foreach (Trigger<Webhook.Parameters, Webhook.Payload> webhook in webhooks)
        {
            if (webhook.Parameters.MethodName() == http.Request.Method)
            {
                return webhook;
            }
        }

        if (webhooks.Length == 0)
        {
            throw new BadHttpRequestException("No active workflow has a webhook at this path.", StatusCodes.Status404NotFound);
        }

        http.Response.Headers.Allow = string.Join(", ", webhooks.Select(webhook => webhook.Parameters.MethodName()));
        throw new BadHttpRequestException($"This webhook takes {http.Response.Headers.Allow}.", StatusCodes.Status405MethodNotAllowed);
    }
}
