using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Runs;

/// <summary>Writes the JSON of each kind of event in a run's history.</summary>
internal static class HistoryEvents
{
    /// <summary>The event that stands for all those beyond a history's limit.</summary>
    public const string Truncated = """{"name":"run:truncated"}""";

    public const string AcceptedName = "run:accepted";
    public const string LogName = "node:log";

    /// <summary>Returns the first event of a run, which holds its inputs and its trigger's payload.</summary>
    public static string Accepted(WorkflowRun run, Deployment deployment, NodeValue inputs, NodeValue payload)
    {
        TriggerRules? fired = Array.Find(deployment.Triggers, trigger => trigger.NodeId == run.TriggerId);
        NodeValue json = NodeValue.CreateObject(
            ("name", AcceptedName),
            ("time", run.CreatedAt.ToJson()),
            ("node", run.TriggerId),
            ("type", fired?.Descriptor.Id),
            ("data", NodeValue.CreateObject(("inputs", inputs), ("trigger", payload)))
        );
        return json.ToJsonString();
    }

    /// <summary>Returns an event that the runtime or a node has raised.</summary>
    public static string Raised(WorkflowEvent workflowEvent)
    {
        ObjectBuilder json = new()
        {
            { "name", workflowEvent.Name },
            { "time", workflowEvent.Time.ToJson() },
            { "node", workflowEvent.NodePath },
            { "type", workflowEvent.NodeType },
            { "attempt", workflowEvent.Attempt },
        };
        if (workflowEvent.Duration != default)
        {
            json.AddUnlessNull("durationMs", Math.Round(workflowEvent.Duration.TotalMilliseconds, 3));
        }

        json.AddUnlessNull("data", workflowEvent.Data);
        json.AddUnlessNull("error", workflowEvent.Error?.ToNodeValue() ?? default);
        return json.Build().ToJsonString();
    }

    /// <summary>Returns the event for a message that a node has logged.</summary>
    public static string Logged(string nodePath, DateTimeOffset time, LogLevel level, string message)
    {
        NodeValue data = NodeValue.CreateObject(("level", level.ToString().ToLowerInvariant()), ("message", message));
        return NodeValue.CreateObject(("name", LogName), ("time", time.ToJson()), ("node", nodePath), ("data", data)).ToJsonString();
    }
}
