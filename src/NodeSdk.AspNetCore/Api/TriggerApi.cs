using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Triggers;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AspNetCore.Api;

/// <summary>The routes that list triggers, switch them on and off, and read or reset a schedule's history.</summary>
internal static class TriggerApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/triggers", Access.View, "List the triggers of all workflows", List) { ResponseSchema = "TriggerList" },
        new("POST", TriggerPath + "/enable", Access.Administer, "Enable one trigger", EnableAsync) { ResponseSchema = "Trigger" },
        new("POST", TriggerPath + "/disable", Access.Administer, "Disable one trigger", DisableAsync) { ResponseSchema = "Trigger" },
        new("GET", TriggerPath + "/history", Access.View, "List what a schedule did at each time, newest first", GetHistoryAsync)
        {
            QueryNames = ["limit"],
            ResponseSchema = "ScheduleHistory",
        },
        new(
            "POST",
            TriggerPath + "/reset",
            Access.Administer,
            "Have a schedule forget its history and its last run, and start from now",
            ResetAsync
        ),
    ];

    private const string TriggerPath = "/api/workflows/{id}/triggers/{trigger}";
    private const int NextTimesShown = 5;
    private const int DefaultHistoryLimit = 100;
    private const int MaxHistoryLimit = 1000;

    /// <summary>Describes each of a workflow's triggers. A workflow that could not be loaded has none.</summary>
    public static IEnumerable<NodeValue> DescribeTriggers(ApiCall call, Workflow workflow) =>
        TriggersOf(workflow).Select(rules => Describe(call, workflow, rules));

    private static IResult List(ApiCall call) =>
        Responses.List("triggers", call.Service<WorkflowRegistry>().All.SelectMany(workflow => DescribeTriggers(call, workflow)));

    private static Task<IResult> EnableAsync(ApiCall call) => SetEnabledAsync(call, isEnabled: true);

    private static Task<IResult> DisableAsync(ApiCall call) => SetEnabledAsync(call, isEnabled: false);

    private static async Task<IResult> SetEnabledAsync(ApiCall call, bool isEnabled)
    {
        string triggerId = call.Route("trigger");
        Workflow workflow = await call.Service<WorkflowManager>().SwitchTriggerAsync(call.Route("id"), triggerId, isEnabled);
        TriggerRules trigger = TriggersOf(workflow).First(rules => rules.NodeId == triggerId);
        return Responses.Json(Describe(call, workflow, trigger));
    }

    private static async Task<IResult> GetHistoryAsync(ApiCall call)
    {
        string workflowId = call.Workflow.Id;
        string scheduleId = ReadScheduleId(call);
        int limit = (int)(call.Number("limit", MaxHistoryLimit) ?? DefaultHistoryLimit);
        return Responses.List("history", await call.Service<ScheduleStore>().HistoryAsync(workflowId, scheduleId, limit));
    }

    private static async Task<IResult> ResetAsync(ApiCall call)
    {
        string workflowId = call.Workflow.Id;
        string scheduleId = ReadScheduleId(call);
        ScheduleStore store = call.Service<ScheduleStore>();
        await call.Service<TriggerListeners>().InterruptAsync(workflowId, scheduleId, () => store.ResetAsync(workflowId, scheduleId));
        return Results.NoContent();
    }

    /// <summary>Returns the route's <c>{trigger}</c>, after checking that it names one of the workflow's schedules.</summary>
    private static string ReadScheduleId(ApiCall call)
    {
        string id = call.Route("trigger");
        string[] scheduleIds = [.. TriggersOf(call.Workflow).Where(IsSchedule).Select(rules => rules.NodeId)];
        if (!scheduleIds.Contains(id))
        {
            throw WorkflowException.NotFound("schedule", id, scheduleIds);
        }

        return id;
    }

    private static bool IsSchedule(TriggerRules rules) => rules.Descriptor.Definition.NodeClass == typeof(Schedule);

    private static TriggerRules[] TriggersOf(Workflow workflow) => workflow.Deployment?.Triggers ?? [];

    private static NodeValue Describe(ApiCall call, Workflow workflow, TriggerRules rules)
    {
        Trigger? active = Array.Find(workflow.Triggers, trigger => trigger.NodeId == rules.NodeId);
        ObjectBuilder json = new()
        {
            { "workflowId", workflow.Id },
            { "id", rules.NodeId },
            { "type", rules.Descriptor.Id },
            { "enabled", workflow.IsEnabled(rules) },
            { "active", active is not null },
        };
        json.AddUnlessNull("problem", active?.Failure);
        if (active is Trigger<Webhook.Parameters, Webhook.Payload> webhook)
        {
            json.AddUnlessNull("route", webhook.Parameters.Route());
        }

        if (active is Trigger<Schedule.Parameters, Schedule.Payload> schedule)
        {
            DateTimeOffset now = call.Service<TimeProvider>().GetUtcNow();
            IEnumerable<DateTimeOffset> next = new Timetable(schedule.Parameters).After(now).Take(NextTimesShown);
            json.Add("next", NodeValue.CreateArray(next.Select(JsonWriters.WriteDateTimeOffset)));
        }

        return json.Build();
    }
}
