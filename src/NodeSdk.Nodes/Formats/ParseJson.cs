using System.Text;
using System.Text.Json;

namespace NodeSdk.Nodes.Formats;

/// <summary>Reads JSON text. Comments and trailing commas are allowed.</summary>
[NodeProcessor("core:parse-json", NodeCategory.Data, Label = "Parse JSON", Pure = true)]
internal sealed class ParseJson : INode<ParseJson.Parameters, ParseJson.Outputs>
{
    /// <param name="Text">The text.</param>
    public readonly record struct Parameters([Connectable, Configurable] string Text);

    /// <param name="Value">The value.</param>
    public readonly record struct Outputs(NodeValue Value);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        try
        {
            return new Outputs(NodeValue.Parse(Encoding.UTF8.GetBytes(p.Text), context.Limits));
        }
        catch (JsonException e)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, e.Message);
        }
    }
}
