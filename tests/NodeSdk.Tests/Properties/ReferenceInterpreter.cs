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
            if (MayRun(node))
            {
                string id = $"n{i}";
                bool isCaught = graph.Nodes.SelectMany(other => other.Edges).Any(edge => edge.From == $"{id}.error");
                Run(node, id, isCaught);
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

    /// <summary>A port is live if any of its edges is. A node needs all its ports to be live or, if it joins on any, one of them.</summary>
    private bool MayRun(RandomNode node)
    {
        bool[] isLive = [.. node.Edges.GroupBy(edge => edge.Into).Select(port => port.Any(edge => _live.ContainsKey(edge.From)))];
        if (isLive.Length == 0)
        {
            return true;
        }

        return node.JoinsAny ? isLive.Contains(true) : !isLive.Contains(false);
    }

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
            if (!isCaught)
            {
                Failures.Add($"{id}:{error}");
            }

            return;
        }

        _live[id] = null;
        _live[$"{id}.value"] = null;
        if (node.Behaviour != Behaviour.GiveNothing)
        {
            long a = FirstValueAt(node, "a") ?? 1;
            long b = FirstValueAt(node, "b") ?? node.ConfiguredB ?? 2;
            long value = ((3 * a) + b + node.Delay) % 1009;
            string branch = value % 2 == 0 ? "even" : "odd";
            _live[$"{id}.value"] = value;
            _live[$"{id}.{branch}"] = value;
        }
    }

    private long? FirstValueAt(RandomNode node, string port) =>
        node
            .Edges.Where(edge => edge.Into == port)
            .Select(edge => _live.GetValueOrDefault(edge.From))
            .FirstOrDefault(value => value is not null);
}
