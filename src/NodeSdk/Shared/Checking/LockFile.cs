namespace NodeSdk.Checking;

/// <summary><c>nodes.lock.json</c>: the ports that node types had when they were released, which later builds are compared with.</summary>
internal static class LockFile
{
    public const string Name = "nodes.lock.json";
    public const int CurrentFormatVersion = 1;

    public static NodeValue Write(IEnumerable<NodeType> types) =>
        NodeValue.CreateObject(
            ("formatVersion", CurrentFormatVersion),
            (
                "nodes",
                NodeValue.CreateArray(
                    types.Select(type =>
                        NodeValue.CreateObject(
                            ("id", type.Id),
                            ("version", type.Metadata["version"]),
                            ("assembly", type.Metadata["assembly"]),
                            ("parameterSchema", type.Parameters.Json),
                            ("outputSchema", type.Outputs.Json)
                        )
                    )
                )
            )
        );

    public static List<NodeType> Read(NodeValue root, Problems problems)
    {
        List<NodeType> types = [];
        if (!FormatVersion.IsReadable(root, CurrentFormatVersion, problems))
        {
            return types;
        }

        foreach (NodeValue entry in root.Find("nodes") is { Kind: NodeValueKind.Array } nodes ? nodes.Items : [root])
        {
            try
            {
                NodeType type = NodeType.FromManifest(entry);
                _ = type.Parameters;
                types.Add(type);
            }
            catch (Exception e) when (e is InvalidOperationException or KeyNotFoundException or FormatException or OverflowException)
            {
                problems.Add(ProblemKind.InvalidValue, entry.Offset, $"This is not what the lock command writes. {e.Message}");
            }
        }

        return types;
    }
}
