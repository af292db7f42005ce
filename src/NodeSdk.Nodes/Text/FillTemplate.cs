using System.Net;
using System.Text.RegularExpressions;
using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Text;

/// <summary>Fills each {name} in a text with the port of that name, escaped for where the text is going.</summary>
[NodeProcessor("core:template", NodeCategory.Processing, Label = "Template", Pure = true)]
internal sealed class FillTemplate : INode<FillTemplate.Parameters, FillTemplate.Outputs>, IPreparable
{
    private static readonly Regex Placeholder = new(@"\{([\p{L}_][\w.-]*)\}", RegexOptions.CultureInvariant);

    /// <summary>The text split at its placeholders: plain text at the even indexes, and names at the odd ones.</summary>
    private string[] _parts = [];

    /// <summary>The formats that a value can be escaped for.</summary>
    public enum Escaping
    {
        None,
        Html,
        Url,
        Json,
    }

    /// <param name="Template">The text. A member of an object is written {order.total}.</param>
    /// <param name="Values">The values that the text may name.</param>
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
        string[] parts = [.. _parts];
        for (int i = 1; i < parts.Length; i += 2)
        {
            string name = parts[i];
            if (Fields.FindInPorts(p.Values, name) is not { } value)
            {
                return new NodeError(NodeErrorCode.MISSING_CONFIG, $"The template uses {{{name}}}, which has no value.");
            }

            parts[i] = Escape(value, p.Escape);
        }

        return new Outputs(string.Concat(parts));
    }

    public void Prepare(NodePreparation preparation)
    {
        _parts = Placeholder.Split(preparation.Constants.GetString("template"));
        for (int i = 1; i < _parts.Length; i += 2)
        {
            string name = _parts[i];
            if (!Fields.StartsAtPort(name, preparation))
            {
                preparation.Report("template", $"The template uses {{{name}}}, but no port of that name is wired or configured.");
            }
        }
    }

    private static string Escape(NodeValue value, Escaping escaping) =>
        escaping switch
        {
            Escaping.Html => WebUtility.HtmlEncode(value.AsText()),
            Escaping.Url => Uri.EscapeDataString(value.AsText()),
            Escaping.Json => value.ToJsonString(),
            _ => value.AsText(),
        };
}
