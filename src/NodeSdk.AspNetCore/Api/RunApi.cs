using System.Globalization;
using NodeSdk.Checking;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Runs;

namespace NodeSdk.AspNetCore.Api;

/// <summary>The routes that start, read, follow, cancel and resume runs.</summary>
internal static class RunApi
{
    public static readonly Operation[] Operations =
    [
        new("POST", "/api/workflows/{id}/run", Access.Run, "Start a run; the answer is 202 until it has ended", StartAsync)
        {
            QueryNames = ["synchronous"],
            RequestSchema = "Start",
            ResponseSchema = "Run",
            OtherSuccessStatus = StatusCodes.Status202Accepted,
        },
        new("GET", "/api/runs", Access.View, "List the runs, newest first", ListAsync)
        {
            QueryNames = ["workflow", "status", "limit", "cursor"],
            ResponseSchema = "RunList",
        },
        new("GET", "/api/runs/{id}", Access.View, "Get a run", GetAsync) { ResponseSchema = "Run" },
        new("GET", "/api/runs/{id}/history", Access.View, "Get each node's inputs, outputs, logs and time", GetHistoryAsync)
        {
            ResponseSchema = "History",
        },
        new("GET", "/api/runs/{id}/events", Access.View, "Follow a run from its start, as server-sent events", FollowAsync)
        {
            ResponseSchema = OpenApiDocument.EventStream,
        },
        new("POST", "/api/runs/{id}/cancel", Access.Run, "Cancel a run", CancelAsync) { ResponseSchema = "Run" },
        new("POST", "/api/runs/{id}/resume", Access.Run, "Answer a paused run, or continue a failed one", ResumeAsync)
        {
            RequestSchema = "Resume",
            ResponseSchema = "Run",
        },
    ];

    private const int DefaultPageSize = 50;
    private const int MaxPageSize = 500;

    private static readonly string[] StartKeys = ["inputs", "synchronous", "sessionId", "trigger", "payload", "step", .. RunSettings.Keys];
    private static readonly string[] ResumeKeys = ["answer", "node", "step"];

    private static async Task<IResult> StartAsync(ApiCall call)
    {
        RunRequest request = await call.ReadBodyAsync(StartKeys, (json, problems) => ReadStartRequest(call, json, problems));
        WorkflowRun run = await call.Service<WorkflowRuns>().StartAsync(call.Route("id"), request, call.Http.RequestAborted);
        int status = run.IsFinished ? StatusCodes.Status200OK : StatusCodes.Status202Accepted;
        return Responses.Json(run.ToNodeValue().With("runId", run.Id), status);
    }

    private static RunRequest ReadStartRequest(ApiCall call, KeyedObject json, Problems problems)
    {
        // The settings are applied later, on top of the workflow's. They are also read now, so that a wrong one refuses the request.
        _ = new RunSettings(KeepsHistory: true).With(json, problems);

        bool isStepping = json.Optional("step", NodeValueKind.Boolean).IsTrue;
        return new RunRequest
        {
            Inputs = json.Optional("inputs", NodeValueKind.Object),
            IsSynchronous = json.Optional("synchronous", NodeValueKind.Boolean).IsTrue || call.Flag("synchronous"),
            SessionId = json.Optional("sessionId", NodeValueKind.String).Text,
            IdempotencyKey = call.Http.Request.Headers["Idempotency-Key"].FirstOrDefault(),
            Trigger = (json.Optional("trigger", NodeValueKind.String).Text, json.Optional("payload", NodeValueKind.Object)),
            Adjust = settings => settings.With(json, problems) with { IsStepping = isStepping },
        };
    }

    private static async Task<IResult> ListAsync(ApiCall call)
    {
        int limit = (int)(call.Number("limit", MaxPageSize) ?? DefaultPageSize);
        string? status = ReadStatusFilter(call);
        long cursor = call.Number("cursor", long.MaxValue) ?? long.MaxValue;

        // One run beyond the limit shows whether there is a next page.
        List<WorkflowRun> runs = await call.Service<RunStore>().ListAsync(call.Query("workflow"), status, cursor, limit + 1);
        NodeValue page = NodeValue.CreateArray(runs.Take(limit).Select(run => run.ToNodeValue()));
        string? next = runs.Count > limit ? runs[limit - 1].Number.ToString(CultureInfo.InvariantCulture) : null;
        return Responses.Json(NodeValue.CreateObject(("runs", page), ("next", next)));
    }

    private static string? ReadStatusFilter(ApiCall call)
    {
        string? status = call.Query("status")?.ToLowerInvariant();
        if (status is not null && !WorkflowRun.StatusNames.Contains(status))
        {
            string suggestion = NearestName.SuggestOrList(status, WorkflowRun.StatusNames, "There are");
            throw new BadHttpRequestException($"There is no status {Wording.Quote(status)}.{suggestion}");
        }

        return status;
    }

    private static async Task<IResult> GetAsync(ApiCall call)
    {
        WorkflowRun run = await GetRunAsync(call);
        return Responses.Json(run.ToNodeValue());
    }

    private static async Task<IResult> GetHistoryAsync(ApiCall call)
    {
        WorkflowRun run = await GetRunAsync(call);
        var events = await call.Service<HistoryStore>().ReadAsync(run.Id, 0, int.MaxValue);
        return Responses.Json(HistorySummary.Of(events));
    }

    private static async Task<IResult> FollowAsync(ApiCall call)
    {
        WorkflowRun run = await GetRunAsync(call);
        return TypedResults.ServerSentEvents(RunFeed.ReadAsync(call, run.Id));
    }

    private static async Task<IResult> CancelAsync(ApiCall call)
    {
        WorkflowRun run = await call.Service<WorkflowRuns>().CancelAsync(call.Route("id"));
        return Responses.Json(run.ToNodeValue());
    }

    private static async Task<IResult> ResumeAsync(ApiCall call)
    {
        ResumeRequest request = await call.ReadBodyAsync(ResumeKeys, (json, _) => ReadResumeRequest(json));
        WorkflowRun run = await call.Service<WorkflowRuns>()
            .ResumeAsync(call.Route("id"), request.Answer, request.NodePath, request.IsStepping);
        return Responses.Json(run.ToNodeValue());
    }

    private static ResumeRequest ReadResumeRequest(KeyedObject json)
    {
        NodeValue answer = json["answer"];
        string? nodePath = json.Optional("node", NodeValueKind.String).Text;
        bool isStepping = json.Optional("step", NodeValueKind.Boolean).IsTrue;

        // JSON null is an answer only if the request names the node that it is for.
        bool hasAnswer = !answer.IsNull || nodePath is not null;
        return new ResumeRequest(hasAnswer ? answer : default(NodeValue?), nodePath, isStepping);
    }

    private static Task<WorkflowRun> GetRunAsync(ApiCall call) => call.Service<WorkflowRuns>().GetAsync(call.Route("id"));

    /// <summary>The body of a request to resume a run.</summary>
    private sealed record ResumeRequest(NodeValue? Answer, string? NodePath, bool IsStepping);
}
