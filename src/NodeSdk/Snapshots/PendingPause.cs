using NodeSdk.CompilerServices;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>A paused node, which is waiting for an answer or for a time.</summary>
public sealed class PendingPause
{
    internal PendingPause(string nodePath, NodeValue question, DateTimeOffset? until)
    {
        NodePath = nodePath;
        Question = question;
        Until = until;
    }

    /// <summary>The node's id, preceded by the nodes and rounds that it is nested in.</summary>
    public string NodePath { get; }

    /// <summary>The node's question, with secrets masked, or JSON <c>null</c>.</summary>
    public NodeValue Question { get; }

    /// <summary>The time that the node is waiting for; null if it is waiting for an answer.</summary>
    public DateTimeOffset? Until { get; }

    internal NodeValue ToNodeValue()
    {
        ObjectBuilder json = new() { { "node", NodePath } };
        json.AddUnlessNull("question", Question);
        json.AddUnlessNull("until", Until is { } until ? JsonWriters.WriteDateTimeOffset(until) : default);
        return json.Build();
    }
}
