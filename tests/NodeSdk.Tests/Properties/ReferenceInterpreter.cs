namespace NodeSdk.Tests.Properties;

/// <summary>The run rules, written as plainly as can be, and sharing nothing with the runtime.</summary>
internal sealed class ReferenceInterpreter
{
    /// <summary>The live ends, each with its value if it has one.</summary>
    private readonly Dictionary<string, long?> _live = new() { ["inputs.x"] = 5, ["inputs.absent"] = null };

    public ReferenceInterpreter(RandomGraph graph)
    {
        for (int i = 0; i < graph.Nodes.Count; i++)
        {
            RandomNode node = graph.Nodes[i];
            bool[] ports = [.. node.Edges.GroupBy(edge => edge.Into).Select(port => port.Any(edge => _live.ContainsKey(edge.From)))];
            if (ports.Length == 0 || (node.JoinsAny ? ports.Contains(true) : !ports.Contains(false)))
            {
                Run(node, $"n{i}", isCaught: graph.Nodes.Any(other => other.Edges.Any(edge => edge.From == $"n{i}.error")));
            }
        }
    }

    public List<string> Ran { get; } = [];

    /// <summary>The failures that no edge takes, as <c>node:code</c>. Which of them a run reports may depend on timing.</summary>
    public List<string> Failures { get; } = [];

    public NodeValue Outputs =>
        NodeValue.CreateObject(
            from end in _live
            let parts = end.Key.Split('.')
            where end.Value is not null && parts is [_, "value" or "even"]
            select (parts[1] + parts[0][1..], (NodeValue)end.Value!.Value)
        );

    private void Run(RandomNode node, string id, bool isCaught)
    {
        Ran.Add(id);
        string? error = node.Behaviour switch
        {
            Behaviour.Fail => "BAD",
            Behaviour.Throw => "INTERNAL_ERROR",
            Behaviour.FailOnce when !node.Retries => "TIMEOUT",
            _ => null,
        };
        if (error is not null)
        {
            _live[$"{id}.error"] = null;
            Failures.AddRange(isCaught ? [] : [$"{id}:{error}"]);
            return;
        }

        (_live[id], _live[$"{id}.value"]) = (null, null);
        if (node.Behaviour != Behaviour.GiveNothing)
        {
            long value = ((3 * (Wired(node, "a") ?? 1)) + (Wired(node, "b") ?? node.ConfiguredB ?? 2) + node.Delay) % 1009;
            (_live[$"{id}.value"], _live[$"{id}.{(value % 2 == 0 ? "even" : "odd")}"]) = (value, value);
        }
    }

    private long? Wired(RandomNode node, string port) =>
        node
            .Edges.Where(edge => edge.Into == port)
            .Select(edge => _live.GetValueOrDefault(edge.From))
            .FirstOrDefault(value => value is not null);
}
