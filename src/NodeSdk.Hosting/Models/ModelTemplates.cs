using System.Text.RegularExpressions;

namespace NodeSdk.Hosting.Models;

/// <summary>Makes the text of a new workflow from that of another.</summary>
internal static partial class ModelTemplates
{
    /// <summary>The blanks in a template's strings, with the labels and defaults that its owner gives them.</summary>
    public static TemplateToken[] TokensOf(NodeValue graph, NodeCatalog catalog)
    {
        IList<TemplateToken> declared = new ModelInfo(graph).FindOwner(catalog)?.Rules.TemplateTokens ?? [];
        return
        [
            .. StringsIn(graph)
                .SelectMany(value => Blank().Matches(value.Text!))
                .Select(blank => blank.Groups[1].Value)
                .Distinct()
                .Select(name => declared.FirstOrDefault(token => token.Name == name) ?? new TemplateToken(name)),
        ];
    }

    /// <exception cref="WorkflowException">It is no template, or the values do not fit its blanks.</exception>
    public static string Apply(string text, NodeValue values, NodeCatalog catalog)
    {
        NodeValue graph = GraphTexts.Parse(text);
        (var info, Dictionary<string, string?> fills) = (
            new ModelInfo(graph),
            TokensOf(graph, catalog).ToDictionary(token => token.Name, token => values.Find(token.Name).Text ?? token.Default)
        );
        string? problem =
            !info.IsTemplate ? "This workflow is no template. Set 'template' in its x-model, or clone it."
            : values.Members.Select(member => member.Name).Except(fills.Keys).FirstOrDefault() is { } unknown
                ? $"The template has no token {Wording.Quote(unknown)}.{NearestName.SuggestOrList(unknown, fills.Keys, "It has")}"
            : values.Members.FirstOrDefault(member => member.Value.Text?.Contains("{{", StringComparison.Ordinal) != false).Name
                is { } wrong
                ? $"The token {Wording.Quote(wrong)} must be a string with no '{{{{' in it."
            : fills.FirstOrDefault(fill => fill.Value is null).Key is { } missing ? $"Give a value for the token {Wording.Quote(missing)}."
            : null;
        return problem is not null
            ? throw new WorkflowException(WorkflowFault.Invalid, problem)
            : GraphTexts.Replace(
                text,
                [
                    (info["template"], false),
                    .. StringsIn(graph)
                        .Where(value => Blank().IsMatch(value.Text!))
                        .Select(value => (value, (NodeValue)Blank().Replace(value.Text!, blank => fills[blank.Groups[1].Value]!))),
                ]
            );
    }

    /// <summary>A copy is made to be edited.</summary>
    public static string Unlock(string text) =>
        new ModelInfo(GraphTexts.Parse(text)) is { IsEditable: false } info ? GraphTexts.Replace(text, [(info["editable"], true)]) : text;

    private static IEnumerable<NodeValue> StringsIn(NodeValue value) =>
        value.Text is not null ? [value] : value.Items.Concat(value.Members.Select(member => member.Value)).SelectMany(StringsIn);

    [GeneratedRegex(@"\[\[([A-Za-z][A-Za-z0-9_.-]*)\]\]")]
    private static partial Regex Blank();
}
