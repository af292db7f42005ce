namespace NodeSdk.Nodes.Data;

/// <summary>A remark for those who read the graph. It never runs.</summary>
[NodeProcessor("core:note", NodeCategory.Annotations, NeverRuns = true)]
internal sealed class Note : INode<Note.Parameters, None>
{
    /// <param name="Text">The remark.</param>
    public readonly record struct Parameters([Configurable, Literal, EditorHint(Multiline = true)] string Text = "");

    public NodeResult<None> Process(Parameters p, NodeContext context) => None.Value;
}
