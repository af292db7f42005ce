using NodeSdk.CompilerServices;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>A node that is waiting.</summary>
public sealed class PendingPause
{
    internal PendingPause(string nodePath, NodeValue question, DateTimeOffset? until) =>
        (NodePath, Question, Until) = (nodePath, question, until);

    /// <summary>The node's id, after those of the nodes and rounds that it is nested in.</summary>
    public string NodePath { get; }

    /// <summary>What it asks, with secrets masked; or JSON <c>null</c>.</summary>
    public NodeValue Question { get; }

    /// <summary>The time that it waits for.</summary>
    public DateTimeOffset? Until { get; }

    internal NodeValue ToNodeValue()
    {
        ObjectBuilder json = new() { { "node", NodePath } };
        json.AddUnlessNull("question", Question);
        json.AddUnlessNull("until", Until is { } until ? JsonWriters.WriteDateTimeOffset(until) : default);
        return json.Build();
    }
}
