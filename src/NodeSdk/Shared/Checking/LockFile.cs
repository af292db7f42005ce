namespace NodeSdk.Checking;

/// <summary>
/// Reads and writes <c>nodes.lock.json</c>: the ports that node types had when they were released, which later builds are compared with.
/// </summary>
internal static class LockFile
{
    public const string Name = "nodes.lock.json";
    public const int CurrentFormatVersion = 1;

    public static NodeValue Write(IEnumerable<NodeType> types) =>
        NodeValue.CreateObject(("formatVersion", CurrentFormatVersion), ("nodes", NodeValue.CreateArray(types.Select(WriteEntry))));

    public static List<NodeType> Read(NodeValue root, Problems problems)
    {
        List<NodeType> types = [];
        if (!FormatVersion.IsReadable(root, CurrentFormatVersion, problems))
        {
            return types;
        }

        // A file with no list of nodes is read as one entry, which reports what is missing from it.
        NodeValue nodes = root.Find("nodes");
        NodeValue[] entries = nodes.Kind == NodeValueKind.Array ? nodes.Items : [root];
        foreach (NodeValue entry in entries)
        {
            try
            {
                NodeType type = NodeType.FromManifest(entry);

                // Schemas are read on first use. Use them now, so that a damaged one is reported here.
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

    private static NodeValue WriteEntry(NodeType type) =>
        NodeValue.CreateObject(
            ("id", type.Id),
            ("version", type.Metadata["version"]),
            ("assembly", type.Metadata["assembly"]),
            ("parameterSchema", type.Parameters.Json),
            ("outputSchema", type.Outputs.Json)
        );
}
