namespace NodeSdk.Hosting.Runs;

/// <summary>Folds the events of a run's history into one entry for each call of a node.</summary>
internal static class HistorySummary
{
    /// <summary>The run's inputs and trigger, and an entry for each call of a node.</summary>
    public static NodeValue Of(IEnumerable<HistoryEntry> history)
    {
        (List<Call> calls, Dictionary<string, Call> latest, NodeValue summary) = ([], [], NodeValue.CreateObject());
        foreach ((_, NodeValue happened) in history)
        {
            string name = happened["name"].GetString();
            summary =
                name == HistoryEvents.AcceptedName ? happened["data"]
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
            _logs.AddRange(name == HistoryEvents.LogName ? [data.With("time", happened["time"])] : []);
            _events.AddRange(
                name == HistoryEvents.AcceptedName || name.StartsWith("node:", StringComparison.Ordinal)
                    ? []
                    : [NodeValue.CreateObject(("name", name), ("time", happened["time"]), ("data", data))]
            );
            _json = name switch
            {
                HistoryEvents.AcceptedName => _json.With("status", "completed").With("outputs", data["trigger"]),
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
