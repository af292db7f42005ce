using NodeSdk.Hosting.Triggers;
using NodeSdk.Hosting.Workflows;
using WebhookTrigger = NodeSdk.Hosting.Trigger<NodeSdk.Hosting.Triggers.Webhook.Parameters, NodeSdk.Hosting.Triggers.Webhook.Payload>;

namespace NodeSdk.AspNetCore.Webhooks;

/// <summary>Serves <c>/webhooks/{path}</c>: it finds the trigger, checks the caller, fires the trigger and responds.</summary>
internal sealed class WebhookEndpoint(IServiceProvider services)
{
    private readonly WorkflowRegistry _registry = services.GetRequiredService<WorkflowRegistry>();
    private readonly TimeProvider _clock = services.GetRequiredService<TimeProvider>();
    private readonly WebhookReader _reader = new(services.GetRequiredService<NodeSdkOptions>().Graphs.Limits);

    public async Task HandleAsync(HttpContext http)
    {
        HttpRequest request = http.Request;
        WebhookTrigger trigger = FindTrigger(http);
        byte[] bytes = await _reader.ReadBytesAsync(request);
        (NodeValue body, BadHttpRequestException? bodyError) = await _reader.TryParseAsync(request, bytes);
        var payload = new Webhook.Payload(
            body,
            WebhookReader.HeadersOf(request),
            WebhookReader.QueryOf(request),
            request.Method,
            WebhookReader.AddressOf(http),
            _clock.GetUtcNow()
        );
        if (trigger.Parameters.Secret.TryGetValue(out string? secret))
        {
            WebhookSecret.Verify(secret, trigger.Parameters, request, bytes, payload);
            payload = WebhookSecret.RemoveFrom(payload, secret);
        }

        // Only a caller who has passed the check of the secret is told what is wrong with the body.
        if (bodyError is not null)
        {
            throw bodyError;
        }

        var runRequest = new RunRequest
        {
            IsSynchronous = trigger.Parameters.Synchronous,
            IdempotencyKey = request.Headers["Idempotency-Key"].FirstOrDefault(),
        };
        WorkflowRun? run = await trigger.FireAsync(payload, runRequest, http.RequestAborted);
        http.Response.Headers["X-Run-Id"] = run?.Id;
        await CreateResponse(run, runRequest.IsSynchronous).ExecuteAsync(http);
    }

    private WebhookTrigger FindTrigger(HttpContext http)
    {
        string path = http.Request.RouteValues["path"] as string ?? "";
        WebhookTrigger[] atPath = _registry.WebhooksAt(path.TrimEnd('/'));
        if (atPath.Length == 0)
        {
            throw new BadHttpRequestException("No active workflow has a webhook at this path.", StatusCodes.Status404NotFound);
        }

        foreach (WebhookTrigger webhook in atPath)
        {
            if (webhook.Parameters.MethodName() == http.Request.Method)
            {
                return webhook;
            }
        }

        string allowed = string.Join(", ", atPath.Select(webhook => webhook.Parameters.MethodName()));
        http.Response.Headers.Allow = allowed;
        throw new BadHttpRequestException($"This webhook takes {allowed}.", StatusCodes.Status405MethodNotAllowed);
    }

    /// <summary>Creates the response for a run, which is null if the trigger's rules started none.</summary>
    private static IResult CreateResponse(WorkflowRun? run, bool isSynchronous)
    {
        if (run is null)
        {
            return Results.NoContent();
        }

        if (!isSynchronous || !run.IsFinished)
        {
            return Responses.Json(NodeValue.CreateObject(("runId", run.Id)), StatusCodes.Status202Accepted);
        }

        if (run.Status == WorkflowRunStatus.Completed)
        {
            return Responses.Json(run.Outputs);
        }

        if (run.Error is not { } error)
        {
            return Responses.Problem(StatusCodes.Status500InternalServerError, "The run was cancelled.", ("runId", run.Id));
        }

        // An exception's message is for the operator, who has the API, and not for whoever calls the webhook.
        if (error.Code == NodeErrorCode.INTERNAL_ERROR)
        {
            return Responses.Problem(StatusCodes.Status500InternalServerError, "The run failed.", ("runId", run.Id));
        }

        return Responses.Problem(StatusOf(error), error.Message, ("runId", run.Id), ("error", error.ToNodeValue()));
    }

    private static int StatusOf(NodeError error) =>
        error.Code switch
        {
            NodeErrorCode.VALIDATION_ERROR => StatusCodes.Status400BadRequest,
            NodeErrorCode.TIMEOUT => StatusCodes.Status504GatewayTimeout,
            _ => StatusCodes.Status500InternalServerError,
        };
}
