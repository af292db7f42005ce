namespace NodeSdk.Nodes.Data;

/// <summary>Looks up fields. A field is the name of a member, or a dotted path such as <c>address.city</c>.</summary>
internal static class Fields
{
    private const int MaxListedMembers = 20;

    /// <summary>
    /// Returns a field of a value, or null if it is missing. A member whose name has dots wins over a path, and no name at all means
    /// the value itself.
    /// </summary>
    public static NodeValue? FindField(this NodeValue value, string? name)
    {
        if (string.IsNullOrEmpty(name))
        {
            return value;
        }

        if (value.TryGet(name, out NodeValue member))
        {
            return member;
        }

        if (name.Split('.', 2) is [string first, string rest] && value.TryGet(first, out member))
        {
            return member.FindField(rest);
        }

        return null;
    }

    /// <summary>Returns a field of a value, or the JSON null if it is missing.</summary>
    public static NodeValue FieldOrNull(this NodeValue value, string? name) => value.FindField(name) ?? NodeValue.Null;

    /// <summary>Returns the value at a path that starts with the name of an extra port, or null if it is missing.</summary>
    public static NodeValue? FindInPorts(ParameterBag ports, string path)
    {
        string[] parts = path.Split('.', 2);
        if (!ports.TryGet(parts[0], out NodeValue port))
        {
            return null;
        }

        return port.FindField(parts.ElementAtOrDefault(1));
    }

    /// <summary>Returns whether a path starts with the name of an extra port that is wired or configured.</summary>
    public static bool StartsAtPort(string path, NodePreparation preparation) =>
        preparation.ExtraNames.Contains(path.Split('.')[0], StringComparer.OrdinalIgnoreCase);

    /// <summary>Returns an error if there are items and none has the field. A misspelt field must not pass as a total of zero.</summary>
    public static NodeError? CheckExists(IReadOnlyList<NodeValue> items, string? name)
    {
        if (items.Count == 0 || items.Any(item => item.FindField(name) is not null))
        {
            return null;
        }

        string message = $"No item has the field '{name}'.";
        if (items[0].Kind == NodeValueKind.Object)
        {
            IEnumerable<string> members = items[0].GetMembers().Take(MaxListedMembers).Select(member => member.Key);
            message += $" The first has {string.Join(", ", members)}.";
        }

        return new NodeError(NodeErrorCode.VALIDATION_ERROR, message);
    }
}
