namespace NodeSdk.Nodes.Formats;

/// <summary>Writes a value as JSON text.</summary>
[NodeProcessor("core:write-json", NodeCategory.Data, Label = "Write JSON", Pure = true)]
internal sealed class WriteJson : INode<WriteJson.Parameters, WriteJson.Outputs>
{
    /// <param name="Value">The value.</param>
    /// <param name="Indented">Whether to lay it out on several lines.</param>
    public readonly record struct Parameters([Connectable, Configurable] NodeValue Value, [Configurable] bool Indented = false);

    /// <param name="Text">The text.</param>
    public readonly record struct Outputs(string Text);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Value.ToJsonString(p.Indented));
}
