using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Reads one entry of a graph's <c>nodes</c>.</summary>
internal static class NodeReader
{
    private const int DefaultAttempts = 3;

    private static readonly string[] Keys = ["id", "type", "version", "config", "label", "position", "join", "timeoutMs", "retry", "meta"];
    private static readonly string[] RetryKeys = ["maxAttempts", "delayMs", "backoff"];

    /// <summary>Null where the entry has no id to refer to it by.</summary>
    public static GraphNode? Read(NodeValue json, NodeTypeIndex types, Problems problems)
    {
        var entry = new KeyedObject(json, "a node", Keys, problems);
        NodeValue id = entry.RequiredString("id", "node");
        var node = new GraphNode(id.Text ?? "", id.Offset)
        {
            Type = FindType(entry, types, problems, "node"),
            Label = entry.Optional("label", NodeValueKind.String).Text,
            Config = entry.Optional("config", NodeValueKind.Object),
            JoinsAny = entry.Chooses("join", "any", usual: "all"),
            Policy = ReadPolicy(entry, problems),
        };
        return id.IsNull ? null : node;
    }

    /// <summary>The type that an entry's <c>type</c> and <c>version</c> name, or null after reporting that there is none.</summary>
    public static NodeType? FindType(KeyedObject entry, NodeTypeIndex types, Problems problems, string owner)
    {
        NodeValue name = entry.RequiredString("type", owner);
        int? major = entry.Integer("version", least: 0);
        if (name.Text is not { } id)
        {
            return null;
        }

        NodeType? type = types.Find(id, major);
        if (type is { IsDeprecated: true })
        {
            problems.Add(ProblemKind.DeprecatedType, name.Offset, $"The node type '{type.Id}' is deprecated. {type.Metadata.Find("deprecationMessage").Text}".TrimEnd());
        }
        else if (type is null && types.VersionsOf(id) is { Count: > 0 } versions)
        {
            problems.Add(ProblemKind.UnknownType, entry["version"].Offset, $"The node type {Wording.Quote(id)} has no version {major}. The catalog has {Wording.List(versions.Select(v => $"version {v.Major}"))}.");
        }
        else if (type is null)
        {
            problems.Add(ProblemKind.UnknownType, name.Offset, $"Unknown node type {Wording.Quote(id)}.{SuggestType(id, types, problems)}");
        }

        return type;
    }

    private static string SuggestType(string id, NodeTypeIndex types, Problems problems) =>
        !id.Contains(':') && types.Ids.FirstOrDefault(known => known.EndsWith(":" + id, StringComparison.OrdinalIgnoreCase)) is { } qualified
            ? $" Did you mean '{qualified}'?"
            : problems.Suggest(id, types.Ids, "The catalog has");

    private static CallPolicy ReadPolicy(KeyedObject entry, Problems problems)
    {
        int? timeoutMs = entry.Integer("timeoutMs", least: 1);
        if (entry["retry"].IsNull)
        {
            return timeoutMs is null ? CallPolicy.Once : CallPolicy.Once with { TimeoutMs = timeoutMs };
        }

        var retry = new KeyedObject(entry["retry"], "a retry policy", RetryKeys, problems);
        return new CallPolicy(
            retry.Integer("maxAttempts", least: 1) ?? DefaultAttempts,
            retry.Integer("delayMs", least: 0) ?? 0,
            retry.Chooses("backoff", "exponential", usual: "fixed"),
            timeoutMs);
    }
}
