using System.Net;
using System.Text.RegularExpressions;
using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Text;

/// <summary>Fills each {name} in a text with the port of that name, escaped for where the text is going.</summary>
[NodeProcessor("core:template", NodeCategory.Processing, Label = "Template")]
internal sealed class FillTemplate : INode<FillTemplate.Parameters, FillTemplate.Outputs>, IPreparable
{
    private static readonly Regex Placeholder = new(@"\{([\p{L}_][\w.-]*)\}", RegexOptions.CultureInvariant);

    private string[] _parts = [];

    public enum Escaping
    {
        None,
        Html,
        Url,
        Json,
    }

    /// <param name="Template">The text. A member of an object is written {order.total}.</param>
    /// <param name="Values">The values that it may name.</param>
    /// <param name="Escape">How to keep a value from becoming markup.</param>
    public readonly record struct Parameters(
        [Configurable, Literal, EditorHint(Multiline = true)] string Template,
        [ExtraParameters] ParameterBag Values,
        [Configurable] Escaping Escape = Escaping.None
    );

    /// <param name="Text">The result.</param>
    public readonly record struct Outputs(string Text);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        // The parts alternate: text, name, text.
        string[] parts = [.. _parts];
        for (int i = 1; i < parts.Length; i += 2)
        {
            string[] path = parts[i].Split('.', 2);
            if (!p.Values.TryGet(path[0], out NodeValue root) || root.Field(path.ElementAtOrDefault(1)) is not { } value)
            {
                return new NodeError(NodeErrorCode.MISSING_CONFIG, $"The template uses {{{parts[i]}}}, which has no value.");
            }

            parts[i] = p.Escape switch
            {
                Escaping.Html => WebUtility.HtmlEncode(value.AsText()),
                Escaping.Url => Uri.EscapeDataString(value.AsText()),
                Escaping.Json => value.ToJsonString(),
                _ => value.AsText(),
            };
        }

        return new Outputs(string.Concat(parts));
    }

    public void Prepare(NodePreparation preparation)
    {
        _parts = Placeholder.Split(preparation.Constants.GetString("template"));
        foreach (
            string name in _parts.Where(
                (part, i) => i % 2 == 1 && !preparation.ExtraNames.Contains(part.Split('.')[0], StringComparer.OrdinalIgnoreCase)
            )
        )
        {
            preparation.Report("template", $"The template uses {{{name}}}, but no port of that name is wired or configured.");
        }
    }
}
