namespace NodeSdk.Hosting.Runs;

/// <summary>Folds the events of a run's history into one entry for each call of a node.</summary>
internal static class HistorySummary
{
    private const string NodeEventPrefix = "node:";

    /// <summary>Returns the run's inputs and trigger, and an entry for each call of a node.</summary>
    public static NodeValue Of(IEnumerable<HistoryEntry> history)
    {
        NodeValue summary = NodeValue.CreateObject();
        List<NodeCall> calls = [];
        Dictionary<string, NodeCall> latestByNode = [];
        foreach (HistoryEntry entry in history)
        {
            NodeValue runEvent = entry.Event;
            string name = runEvent["name"].GetString();
            if (name == HistoryEvents.AcceptedName)
            {
                summary = runEvent["data"];
            }
            else if (!runEvent.TryGet("node", out _))
            {
                // The only event that has no node is HistoryEvents.Truncated.
                summary = summary.With("truncated", true);
            }

            if (runEvent.Find("node").Text is not { } node)
            {
                continue;
            }

            if (name == EventNames.NodeStarted || !latestByNode.TryGetValue(node, out NodeCall? call))
            {
                call = new NodeCall(runEvent);
                latestByNode[node] = call;
                calls.Add(call);
            }

            call.Apply(name, runEvent);
        }

        return summary.With("nodes", NodeValue.CreateArray(calls.Select(call => call.ToJson())));
    }

    /// <summary>Gathers the events of one call of a node.</summary>
    private sealed class NodeCall(NodeValue firstEvent)
    {
        private readonly List<NodeValue> _logs = [];
        private readonly List<NodeValue> _customEvents = [];
        private NodeValue _json = NodeValue.CreateObject(
            ("node", firstEvent["node"]),
            ("type", firstEvent.Find("type")),
            ("status", "running"),
            ("startedAt", firstEvent["time"])
        );

        public void Apply(string name, NodeValue runEvent)
        {
            NodeValue data = runEvent.Find("data");
            if (name == HistoryEvents.LogName)
            {
                _logs.Add(data.With("time", runEvent["time"]));
            }
            else if (name != HistoryEvents.AcceptedName && !name.StartsWith(NodeEventPrefix, StringComparison.Ordinal))
            {
                _customEvents.Add(NodeValue.CreateObject(("name", name), ("time", runEvent["time"]), ("data", data)));
            }

            _json = name switch
            {
                HistoryEvents.AcceptedName => _json.With("status", "completed").With("outputs", data["trigger"]),
                EventNames.NodeStarted => _json.With("attempt", runEvent["attempt"]).With("inputs", data),
                EventNames.NodeExecuted => Ended("completed", runEvent).With("outputs", data),
                EventNames.NodeFailed or EventNames.NodeRetrying => Ended("failed", runEvent).With("error", runEvent["error"]),
                EventNames.NodeSkipped or EventNames.NodePaused or EventNames.NodeCancelled => Ended(
                    name[NodeEventPrefix.Length..],
                    runEvent
                ),
                _ => _json,
            };
        }

        public NodeValue ToJson() => _json.With("logs", NodeValue.CreateArray(_logs)).With("events", NodeValue.CreateArray(_customEvents));

        private NodeValue Ended(string status, NodeValue runEvent) =>
            _json.With("status", status).With("durationMs", runEvent.TryGet("durationMs", out NodeValue duration) ? duration : 0);
    }
}
