namespace NodeSdk.Nodes.Data;

/// <summary>The ways in which the standard nodes look into values.</summary>
internal static class Values
{
    private const int LongestShown = 60;

    /// <summary>A string as it is, and anything else as JSON.</summary>
    public static string AsText(this NodeValue value) => value.Kind == NodeValueKind.String ? value.GetString() : value.ToJsonString();

    /// <summary>The value, for a message. A long one is not cut short, since half a secret could not be masked.</summary>
    public static string Brief(this NodeValue value) =>
        value.ToJsonString() is { Length: <= LongestShown } json ? json : $"a long {value.Kind.ToString().ToLowerInvariant()}";

    /// <summary>The member of that name or, failing that, at that dotted path; the value itself for no name; null if it is missing.</summary>
    public static NodeValue? Field(this NodeValue value, string? name)
    {
        if (string.IsNullOrEmpty(name))
        {
            return value;
        }

        if (value.TryGet(name, out NodeValue member))
        {
            return member;
        }

        return name.Split('.', 2) is [string first, string rest] && value.TryGet(first, out member)
            ? member.Field(rest)
            : default(NodeValue?);
    }

    /// <summary>A field that no item has is a misspelling, and must not pass as a total of nothing.</summary>
    public static NodeError? FindUnknownField(IReadOnlyList<NodeValue> items, string? name) =>
        items.Count == 0 || items.Any(item => item.Field(name) is not null)
            ? null
            : new NodeError(
                NodeErrorCode.VALIDATION_ERROR,
                $"No item has the field '{name}'."
                    + (
                        items[0].Kind == NodeValueKind.Object
                            ? $" The first has {string.Join(", ", items[0].GetMembers().Take(20).Select(member => member.Key))}."
                            : ""
                    )
            );
}
