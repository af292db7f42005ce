using NodeSdk.Checking;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Runs;

namespace NodeSdk.AspNetCore.Api;

internal static class RunApi
{
    public static readonly Operation[] Operations =
    [
        new("POST", "/api/workflows/{id}/run", Access.Run, "Start a run; the answer is 202 until it has ended", StartAsync)
        {
            Query = ["synchronous"],
            Takes = "Start",
            Gives = "Run",
            AlsoAnswers = 202,
        },
        new("GET", "/api/runs", Access.View, "List the runs, newest first", ListAsync)
        {
            Query = ["workflow", "status", "limit", "cursor"],
            Gives = "RunList",
        },
        new("GET", "/api/runs/{id}", Access.View, "Get a run", async call => Responses.Json((await FindAsync(call)).ToNodeValue()))
        {
            Gives = "Run",
        },
        new("GET", "/api/runs/{id}/history", Access.View, "Get each node's inputs, outputs, logs and time", HistoryAsync)
        {
            Gives = "History",
        },
        new("GET", "/api/runs/{id}/events", Access.View, "Follow a run from its start, as server-sent events", FollowAsync)
        {
            Gives = OpenApiDocument.EventStream,
        },
        new("POST", "/api/runs/{id}/cancel", Access.Run, "Cancel a run", async call =>
            Responses.Json((await call.Get<WorkflowRuns>().CancelAsync(call.Route("id"))).ToNodeValue())
        )
        {
            Gives = "Run",
        },
        new("POST", "/api/runs/{id}/resume", Access.Run, "Answer a paused run, or continue a failed one", ResumeAsync)
        {
            Takes = "Resume",
            Gives = "Run",
        },
    ];

    private const int UsualPage = 50;
    private const int LargestPage = 500;

    private static readonly string[] StartKeys = ["inputs", "synchronous", "sessionId", "trigger", "payload", "step", .. RunSettings.Keys];

    private static Task<WorkflowRun> FindAsync(ApiCall call) => call.Get<WorkflowRuns>().GetAsync(call.Route("id"));

    private static async Task<IResult> StartAsync(ApiCall call)
    {
        RunRequest request = await call.ReadAsync(StartKeys, (given, problems) =>
        {
            // Read once now, for the problems.
            _ = new RunSettings(KeepsHistory: true).With(given, problems);
            bool isStepping = given.Optional("step", NodeValueKind.Boolean).IsTrue;
            return new RunRequest
            {
                Inputs = given.Optional("inputs", NodeValueKind.Object),
                IsSynchronous = given.Optional("synchronous", NodeValueKind.Boolean).IsTrue || call.Flag("synchronous"),
                SessionId = given.Optional("sessionId", NodeValueKind.String).Text,
                IdempotencyKey = call.Http.Request.Headers["Idempotency-Key"].FirstOrDefault(),
                Trigger = (given.Optional("trigger", NodeValueKind.String).Text, given.Optional("payload", NodeValueKind.Object)),
                Adjust = settings => settings.With(given, problems) with { IsStepping = isStepping },
            };
        });
        WorkflowRun run = await call.Get<WorkflowRuns>().StartAsync(call.Route("id"), request, call.Http.RequestAborted);
        return Responses.Json(
            run.ToNodeValue().With("runId", run.Id),
            run.IsFinished ? StatusCodes.Status200OK : StatusCodes.Status202Accepted
        );
    }

    private static async Task<IResult> ListAsync(ApiCall call)
    {
        (string? status, int limit) = (call.Query("status")?.ToLowerInvariant(), (int)(call.Number("limit", LargestPage) ?? UsualPage));
        if (status is not null && !WorkflowRun.StatusNames.Contains(status))
        {
            throw new BadHttpRequestException(
                $"There is no status {Wording.Quote(status)}.{NearestName.SuggestOrList(status, WorkflowRun.StatusNames, "There are")}"
            );
        }

        List<WorkflowRun> runs = await call.Get<RunStore>()
            .ListAsync(call.Query("workflow"), status, call.Number("cursor", long.MaxValue) ?? long.MaxValue, limit + 1);
        return Responses.Json(
            NodeValue.CreateObject(
                ("runs", NodeValue.CreateArray(runs.Take(limit).Select(run => run.ToNodeValue()))),
                ("next", runs.Count > limit ? FormattableString.Invariant($"{runs[limit - 1].Number}") : null)
            )
        );
    }

    private static async Task<IResult> HistoryAsync(ApiCall call) =>
        Responses.Json(HistorySummary.Of(await call.Get<HistoryStore>().ReadAsync((await FindAsync(call)).Id, 0, int.MaxValue)));

    private static async Task<IResult> FollowAsync(ApiCall call) =>
        TypedResults.ServerSentEvents(RunFeed.ReadAsync(call, (await FindAsync(call)).Id));

    private static async Task<IResult> ResumeAsync(ApiCall call)
    {
        (NodeValue answer, string? node, bool isStepping) = await call.ReadAsync(
            ["answer", "node", "step"],
            (KeyedObject given, Problems _) =>
                (given["answer"], given.Optional("node", NodeValueKind.String).Text, given.Optional("step", NodeValueKind.Boolean).IsTrue)
        );
        return Responses.Json(
            (
                await call.Get<WorkflowRuns>()
                    .ResumeAsync(call.Route("id"), answer.IsNull && node is null ? default(NodeValue?) : answer, node, isStepping)
            ).ToNodeValue()
        );
    }
}
