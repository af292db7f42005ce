using NodeSdk.Hosting.Storage;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.Hosting.Runs;

/// <summary>What happened in each run, as numbered events with their secrets masked.</summary>
internal sealed class RunHistory(Database database)
{
    public const string Truncated = """{"name":"run:truncated"}""";

    private const string AcceptedName = "run:accepted";
    private const string LogName = "node:log";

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

    /// <summary>Gives the last number. If that is <paramref name="unlessAt"/> already, the events are there, and are not added.</summary>
    public static async ValueTask<long> AppendAsync(DbSession session, string runId, List<string> events, long unlessAt = 0)
    {
        long last =
            events.Count == 0
                ? 0
                : await session.FindAsync($"SELECT number FROM history WHERE run_id = {runId} ORDER BY number DESC LIMIT 1", row =>
                    row.Long("number")
                );
        foreach (string json in unlessAt > 0 && last == unlessAt ? [] : events)
        {
            await session.ExecuteAsync($"INSERT INTO history (run_id, number, event) VALUES ({runId}, {++last}, {json})");
        }

        return last;
    }

    public Task<List<(long Number, NodeValue Event)>> ReadAsync(string runId, long after, int limit) =>
        database.QueryAsync($"SELECT * FROM history WHERE run_id = {runId} AND number > {after} ORDER BY number LIMIT {limit}", row =>
            (row.Long("number"), row.Json("event"))
        );

    /// <summary>The run's inputs and trigger, and an entry for each call of a node.</summary>
    public async Task<NodeValue> SummarizeAsync(string runId)
    {
        (List<Call> calls, Dictionary<string, Call> latest, NodeValue summary) = ([], [], NodeValue.CreateObject());
        foreach ((_, NodeValue happened) in await ReadAsync(runId, 0, int.MaxValue))
        {
            string name = happened["name"].GetString();
            summary =
                name == AcceptedName ? happened["data"]
                : happened.TryGet("node", out _) ? summary
                : summary.With("truncated", true);
            if (happened.Find("node").Text is not { } node)
            {
                continue;
            }

            if (name == EventNames.NodeStarted || !latest.TryGetValue(node, out Call? call))
            {
                calls.Add(latest[node] = call = new Call(happened));
            }

            call.Apply(name, happened);
        }

        return summary.With("nodes", NodeValue.CreateArray(calls.Select(call => call.ToJson())));
    }

    private sealed class Call(NodeValue first)
    {
        private readonly List<NodeValue> _logs = [];
        private readonly List<NodeValue> _events = [];
        private NodeValue _json = NodeValue.CreateObject(
            ("node", first["node"]),
            ("type", first.Find("type")),
            ("status", "running"),
            ("startedAt", first["time"])
        );

        public void Apply(string name, NodeValue happened)
        {
            NodeValue data = happened.Find("data");
            _logs.AddRange(name == LogName ? [data.With("time", happened["time"])] : []);
            _events.AddRange(
                name == AcceptedName || name.StartsWith("node:", StringComparison.Ordinal)
                    ? []
                    : [NodeValue.CreateObject(("name", name), ("time", happened["time"]), ("data", data))]
            );
            _json = name switch
            {
                AcceptedName => _json.With("status", "completed").With("outputs", data["trigger"]),
                EventNames.NodeStarted => _json.With("attempt", happened["attempt"]).With("inputs", data),
                EventNames.NodeExecuted => End("completed", happened).With("outputs", data),
                EventNames.NodeFailed or EventNames.NodeRetrying => End("failed", happened).With("error", happened["error"]),
                EventNames.NodeSkipped or EventNames.NodePaused or EventNames.NodeCancelled => End(name["node:".Length..], happened),
                _ => _json,
            };
        }

        public NodeValue ToJson() => _json.With("logs", NodeValue.CreateArray(_logs)).With("events", NodeValue.CreateArray(_events));

        private NodeValue End(string status, NodeValue happened) =>
            _json.With("status", status).With("durationMs", happened.TryGet("durationMs", out NodeValue duration) ? duration : 0);
    }
}
