using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Runs;

/// <summary>Writes the JSON of each kind of event in a run's history.</summary>
internal static class HistoryEvents
{
    public const string Truncated = """{"name":"run:truncated"}""";

    public const string AcceptedName = "run:accepted";
    public const string LogName = "node:log";

    public static string Accepted(WorkflowRun run, Deployment deployment, NodeValue inputs, NodeValue payload) =>
        NodeValue
            .CreateObject(
                ("name", AcceptedName),
                ("time", run.CreatedAt.ToJson()),
                ("node", run.TriggerId),
                ("type", Array.Find(deployment.Triggers, trigger => trigger.NodeId == run.TriggerId)?.Descriptor.Id),
                ("data", NodeValue.CreateObject(("inputs", inputs), ("trigger", payload)))
            )
            .ToJsonString();

    public static string Describe(WorkflowEvent happened)
    {
        ObjectBuilder json = new()
        {
            { "name", happened.Name },
            { "time", happened.Time.ToJson() },
            { "node", happened.NodePath },
            { "type", happened.NodeType },
            { "attempt", happened.Attempt },
        };
        json.AddUnlessNull(
            "durationMs",
            happened.Duration == default ? NodeValue.Null : Math.Round(happened.Duration.TotalMilliseconds, 3)
        );
        json.AddUnlessNull("data", happened.Data);
        json.AddUnlessNull("error", happened.Error?.ToNodeValue() ?? default);
        return json.Build().ToJsonString();
    }

    public static string Logged(string nodePath, DateTimeOffset time, LogLevel level, string message) =>
        NodeValue
            .CreateObject(
                ("name", LogName),
                ("time", time.ToJson()),
                ("node", nodePath),
                ("data", NodeValue.CreateObject(("level", level.ToString().ToLowerInvariant()), ("message", message)))
            )
            .ToJsonString();
}
