namespace NodeSdk.Nodes.Data;

/// <summary>Turns values into text, for outputs and for messages.</summary>
internal static class ValueText
{
    private const int MaxShownLength = 60;

    /// <summary>Returns a string as it is, and anything else as JSON.</summary>
    public static string AsText(this NodeValue value) => value.Kind == NodeValueKind.String ? value.GetString() : value.ToJsonString();

    /// <summary>
    /// Returns the value's JSON for a message, or only its kind if it is long. It never cuts a value short, since half a secret could
    /// not be masked.
    /// </summary>
    public static string Describe(this NodeValue value)
    {
        string json = value.ToJsonString();
        return json.Length <= MaxShownLength ? json : $"a long {value.Kind.ToString().ToLowerInvariant()}";
    }
}
