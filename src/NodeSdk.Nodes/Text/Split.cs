namespace NodeSdk.Nodes.Text;

/// <summary>Splits text into parts.</summary>
[NodeProcessor("core:split", NodeCategory.Processing, Pure = true)]
internal sealed class Split : INode<Split.Parameters, Split.Outputs>
{
    /// <param name="Text">The text.</param>
    /// <param name="Separator">What stands between the parts. The default is any line break.</param>
    /// <param name="Tidy">Whether to trim the parts, and drop empty ones.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Text,
        [Connectable, Configurable] string? Separator = null,
        [Configurable] bool Tidy = true
    );

    /// <param name="Items">The parts.</param>
    public readonly record struct Outputs(IReadOnlyList<string> Items);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        StringSplitOptions options = p.Tidy
            ? StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            : StringSplitOptions.None;
        string[] parts = p.Separator is null ? p.Text.ReplaceLineEndings("\n").Split('\n', options) : p.Text.Split(p.Separator, options);
        return new Outputs(parts);
    }
}
