using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Reads one entry of a graph's <c>nodes</c>.</summary>
internal static class NodeReader
{
    private const int DefaultAttempts = 3;

    private static readonly string[] Keys = ["id", "type", "version", "config", "label", "position", "join", "timeoutMs", "retry", "meta"];
    private static readonly string[] RetryKeys = ["maxAttempts", "delayMs", "backoff"];

    /// <summary>Reads a node. It returns null if the entry has no id, since nothing could refer to it.</summary>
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
            ResolveConfigKeys(node, problems);
            AddNamedBranches(node, problems);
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

    /// <summary>
    /// Finds the type that an entry's <c>type</c> and <c>version</c> name, or returns null after reporting that there is none.
    /// </summary>
    public static NodeType? FindType(KeyedObject entry, NodeTypeIndex types, Problems problems, string owner)
    {
        NodeValue name = entry.RequiredString("type", owner);
        int? major = entry.Integer("version", min: 0);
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
            string known = Wording.List(versions.Select(version => $"version {version.Major}"));
            problems.Add(
                ProblemKind.UnknownType,
                entry["version"].Offset,
                $"The node type {Wording.Quote(id)} has no version {major}. The catalog has {known}."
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

    private static string SuggestType(string id, NodeTypeIndex types, Problems problems)
    {
        if (!id.Contains(':'))
        {
            string? qualified = types.Ids.FirstOrDefault(known => known.EndsWith(":" + id, StringComparison.OrdinalIgnoreCase));
            if (qualified is not null)
            {
                return $" Did you mean '{qualified}'?";
            }
        }

        return problems.Suggest(id, types.Ids, "The catalog has");
    }

    /// <summary>Reads an entry's <c>timeoutMs</c> and <c>retry</c>.</summary>
    public static CallPolicy ReadPolicy(KeyedObject entry, Problems problems)
    {
        int? timeoutMs = entry.Integer("timeoutMs", min: 1);
        if (entry["retry"].IsNull)
        {
            return timeoutMs is null ? CallPolicy.Once : CallPolicy.Once with { TimeoutMs = timeoutMs };
        }

        var retry = new KeyedObject(entry["retry"], "a retry policy", RetryKeys, problems);
        return new CallPolicy(
            retry.Integer("maxAttempts", min: 1) ?? DefaultAttempts,
            retry.Integer("delayMs", min: 0) ?? 0,
            retry.Chooses("backoff", "exponential", usual: "fixed"),
            timeoutMs
        );
    }

    /// <summary>Looks up each key of the node's config, which adds the extra parameters and reports the unknown ones.</summary>
    private static void ResolveConfigKeys(GraphNode node, Problems problems)
    {
        foreach (Member setting in node.Config.Members)
        {
            ParameterChecker.FindOrAdd(node, setting.Name.AsSpan(), setting.Offset, problems);
        }
    }

    /// <summary>Adds the branches that the node's config names, such as the cases of a switch.</summary>
    private static void AddNamedBranches(GraphNode node, Problems problems)
    {
        if (node.Outputs.BranchesFrom is not { } parameter)
        {
            return;
        }

        // The names are the strings of an array, or the keys of an object.
        int index = node.Parameters.IndexOf(parameter.AsSpan());
        NodeValue names = node.ConfigOf(index) ?? node.Parameters[index].Schema.Default ?? NodeValue.Null;
        foreach (NodeValue item in names.Items)
        {
            if (item.Text is { } name)
            {
                AddBranch(node, name, item.Offset, problems);
            }
        }

        foreach (Member member in names.Members)
        {
            AddBranch(node, member.Name, member.Offset, problems);
        }
    }

    private static void AddBranch(GraphNode node, string name, int offset, Problems problems)
    {
        bool isTaken = node.Outputs.IndexOf(name.AsSpan()) >= 0 || name.Equals("error", StringComparison.OrdinalIgnoreCase);
        if (isTaken || !Port.IsValidName(name))
        {
            problems.Add(
                ProblemKind.InvalidConfig,
                offset,
                $"Node {node} cannot have a branch called {Wording.Show(name)}. "
                    + "A branch's name is not empty, holds no dot, and differs from the node's other outputs by more than letter case.",
                parameter: node.Outputs.BranchesFrom
            );
            return;
        }

        node.Outputs = node.Outputs.With(Port.NamedBranch(name, node.Outputs.Schema.AdditionalProperties!));
    }
}
