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
        var node = new GraphNode(id.Text ?? "", id.Offset, FindType(entry, types, problems, "node"))
        {
            TypeName = entry["type"].Text ?? "",
            Label = entry.Optional("label", NodeValueKind.String).Text,
            Config = entry.Optional("config", NodeValueKind.Object),
            JoinsAny = entry.Chooses("join", "any", usual: "all"),
            Policy = ReadPolicy(entry, problems),
        };
        if (node.Type is not null)
        {
            ReadPorts(node, problems);
            if (node.Policy.MaxAttempts > 1 && node.Type.Metadata.Find("unsafeToRepeat").IsTrue)
            {
                problems.Add(
                    ProblemKind.UnsafeRetry,
                    entry["retry"].Offset,
                    $"Node {node} is not safe to repeat, so it cannot be retried. Remove 'retry', and handle its error edge."
                );
            }
        }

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
            problems.Add(
                ProblemKind.DeprecatedType,
                name.Offset,
                $"The node type '{type.Id}' is deprecated. {type.Metadata.Find("deprecationMessage").Text}".TrimEnd()
            );
        }
        else if (type is null && types.VersionsOf(id) is { Count: > 0 } versions)
        {
            problems.Add(
                ProblemKind.UnknownType,
                entry["version"].Offset,
                $"The node type {Wording.Quote(id)} has no version {major}. The catalog has {Wording.List(versions.Select(v => $"version {v.Major}"))}."
            );
        }
        else if (type is null)
        {
            problems.Add(
                ProblemKind.UnknownType,
                name.Offset,
                $"Unknown node type {Wording.Quote(id)}.{SuggestType(id, types, problems)}",
                unknownType: id
            );
        }

        return type;
    }

    private static string SuggestType(string id, NodeTypeIndex types, Problems problems) =>
        !id.Contains(':')
        && types.Ids.FirstOrDefault(known => known.EndsWith(":" + id, StringComparison.OrdinalIgnoreCase)) is { } qualified
            ? $" Did you mean '{qualified}'?"
            : problems.Suggest(id, types.Ids, "The catalog has");

    public static CallPolicy ReadPolicy(KeyedObject entry, Problems problems)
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
            timeoutMs
        );
    }

    /// <summary>Adds the ports that the node's config names: extra parameters, and the branches of a switch.</summary>
    private static void ReadPorts(GraphNode node, Problems problems)
    {
        foreach (Member setting in node.Config.Members)
        {
            _ = ParameterChecker.Find(node, setting.Name.AsSpan(), setting.Offset, problems);
        }

        if (node.Outputs.BranchesFrom is not { } parameter)
        {
            return;
        }

        int index = node.Parameters.IndexOf(parameter.AsSpan());
        NodeValue names = node.ConfigOf(index) ?? node.Parameters[index].Schema.Default ?? default;
        foreach (
            NodeValue name in names
                .Items.Concat(names.Members.Select(member => ((NodeValue)member.Name).At(member.Offset)))
                .Where(name => name.Text is not null)
        )
        {
            if (
                Port.IsValidName(name.Text!)
                && node.Outputs.IndexOf(name.Text.AsSpan()) < 0
                && !name.Text!.Equals("error", StringComparison.OrdinalIgnoreCase)
            )
            {
                node.Outputs = node.Outputs.With(Port.NamedBranch(name.Text, node.Outputs.Schema.AdditionalProperties!));
            }
            else
            {
                problems.Add(
                    ProblemKind.InvalidConfig,
                    name.Offset,
                    $"Node {node} cannot have a branch called {Wording.Show(name)}. A branch's name is not empty, holds no dot, and differs from the node's other outputs by more than letter case."
                );
            }
        }
    }
}
