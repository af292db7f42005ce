namespace NodeSdk.Values;

/// <summary>JSON with a note about the C# value that it was written from. It does not hold that value.</summary>
internal sealed class NotedValue(NodeValue json, ValueNote note) : TypedValue
{
    public override ValueNote Note => note;

    protected override object? Instance => null;

    private NodeValue Content => json;

    /// <summary>Returns the top level of a value's JSON. The parts of a noted value are left free for another owner to adopt.</summary>
    public static NodeValue Unwrap(NodeValue value) => value.Typed is NotedValue noted ? noted.Content : value.Resolved;

    protected override NodeValue Write() => json;
}
