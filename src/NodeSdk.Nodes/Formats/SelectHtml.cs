using System.ComponentModel.DataAnnotations;
using AngleSharp.Css.Parser;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;

namespace NodeSdk.Nodes.Formats;

/// <summary>Picks text or attributes out of HTML with a CSS selector. It runs no script and loads nothing.</summary>
[NodeProcessor("core:select-html", NodeCategory.Data, Label = "Select from HTML", Pure = true)]
internal sealed class SelectHtml : INode<SelectHtml.Parameters, SelectHtml.Outputs>, IPreparable
{
    /// <summary>How deeply elements may be nested, since matching recurses over them. Browsers stop at the same depth.</summary>
    private const int MaxDepth = 512;

    /// <param name="Html">The page.</param>
    /// <param name="Selector">For example article h2.</param>
    /// <param name="Attribute">The attribute to give, in place of the text.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Html,
        [Connectable, Configurable, MaxLength(1000)] string Selector,
        [Connectable, Configurable] string? Attribute = null
    );

    /// <param name="Values">A value for each element that matches.</param>
    /// <param name="First">The first of them.</param>
    public readonly record struct Outputs(IReadOnlyList<string> Values, Optional<string> First);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        if (CheckSelector(p.Selector) is { } problem)
        {
            return new NodeError(NodeErrorCode.INVALID_CONFIG, problem);
        }

        using IDocument page = new HtmlParser().ParseDocument(p.Html);
        if (IsTooDeep(page))
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, $"The page's elements are nested more than {MaxDepth} levels deep.");
        }

        string[] values = [.. page.QuerySelectorAll(p.Selector).Select(element => ValueOf(element, p.Attribute)).OfType<string>()];
        return new Outputs(values, values.Length > 0 ? Optional.Of(values[0]) : default);
    }

    public void Prepare(NodePreparation preparation)
    {
        if (preparation.Constants.TryGet("selector", out NodeValue selector) && CheckSelector(selector.GetString()) is { } problem)
        {
            preparation.Report("selector", problem);
        }
    }

    private static string? CheckSelector(string selector) =>
        new CssSelectorParser().ParseSelector(selector) is null ? $"'{selector}' is not a CSS selector." : null;

    private static string? ValueOf(IElement element, string? attribute) =>
        attribute is null ? CollapseWhitespace(element.TextContent) : element.GetAttribute(attribute);

    private static string CollapseWhitespace(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private static bool IsTooDeep(IDocument page)
    {
        IElement[] level = [page.DocumentElement];
        for (int depth = 0; depth < MaxDepth && level.Length > 0; depth++)
        {
            level = [.. level.SelectMany(element => element.Children)];
        }

        return level.Length > 0;
    }
}
