using NodeSdk.Hosting.Triggers;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AspNetCore.Api;

internal static class TriggerApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/triggers", Access.View, "List the triggers of all workflows", List) { Gives = "TriggerList" },
        new("POST", OneTrigger + "/enable", Access.Administer, "Enable one trigger", call => SwitchAsync(call, true)) { Gives = "Trigger" },
        new("POST", OneTrigger + "/disable", Access.Administer, "Disable one trigger", call => SwitchAsync(call, false))
        {
            Gives = "Trigger",
        },
        new("GET", OneTrigger + "/history", Access.View, "List what a schedule did at each time, newest first", HistoryAsync)
        {
            Query = ["limit"],
            Gives = "ScheduleHistory",
        },
        new(
            "POST",
            OneTrigger + "/reset",
            Access.Administer,
            "Have a schedule forget its history and its last run, and start from now",
            ResetAsync
        ),
    ];

    private const string OneTrigger = "/api/workflows/{id}/triggers/{trigger}";
    private const int TimesShown = 5;

    public static IEnumerable<NodeValue> Describe(Workflow workflow, ApiCall call) =>
        (workflow.Deployment?.Triggers ?? []).Select(rules =>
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
            json.AddUnlessNull("route", (active as Trigger<Webhook.Parameters, Webhook.Payload>)?.Parameters.Route());
            json.AddUnlessNull(
                "next",
                active is Trigger<Schedule.Parameters, Schedule.Payload> schedule
                    ? NodeValue.CreateArray(
                        new Timetable(schedule.Parameters)
                            .After(call.Get<TimeProvider>().GetUtcNow())
                            .Take(TimesShown)
                            .Select(CompilerServices.JsonWriters.WriteDateTimeOffset)
                    )
                    : default
            );
            return json.Build();
        });

    private static IResult List(ApiCall call) =>
        Responses.List("triggers", call.Get<WorkflowRegistry>().All.SelectMany(workflow => Describe(workflow, call)));

    private static async Task<IResult> SwitchAsync(ApiCall call, bool isOn) =>
        Responses.Json(
            Describe(await call.Get<WorkflowManager>().SwitchTriggerAsync(call.Route("id"), call.Route("trigger"), isOn), call)
                .First(trigger => trigger["id"].Text == call.Route("trigger"))
        );

    private static async Task<IResult> HistoryAsync(ApiCall call) =>
        Responses.List(
            "history",
            await call.Get<ScheduleStore>().HistoryAsync(call.Workflow.Id, ScheduleOf(call), (int)(call.Number("limit", 1000) ?? 100))
        );

    private static async Task<IResult> ResetAsync(ApiCall call)
    {
        (string workflow, string schedule) = (call.Workflow.Id, ScheduleOf(call));
        await call.Get<TriggerListeners>()
            .InterruptAsync(workflow, schedule, () => call.Get<ScheduleStore>().ResetAsync(workflow, schedule));
        return Results.NoContent();
    }

    private static string ScheduleOf(ApiCall call)
    {
        string[] schedules =
        [
            .. (call.Workflow.Deployment?.Triggers ?? [])
                .Where(rules => rules.Descriptor.Definition.NodeClass == typeof(Schedule))
                .Select(rules => rules.NodeId),
        ];
        return schedules.Contains(call.Route("trigger"))
            ? call.Route("trigger")
            : throw WorkflowException.NotFound("schedule", call.Route("trigger"), schedules);
    }
}
