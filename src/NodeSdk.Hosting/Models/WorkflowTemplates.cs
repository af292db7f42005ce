using System.Text.RegularExpressions;

namespace NodeSdk.Hosting.Models;

/// <summary>Makes the text of a new workflow from that of another, by applying a workflow template or by copying.</summary>
internal static partial class WorkflowTemplates
{
    /// <summary>Returns the tokens in a workflow template's strings, with the labels and defaults that its owner gives them.</summary>
    public static TemplateToken[] TokensOf(NodeValue graph, NodeCatalog catalog)
    {
        IList<TemplateToken> declared = new ModelInfo(graph).FindOwner(catalog)?.Rules.TemplateTokens ?? [];
        IEnumerable<string> names = StringsIn(graph).SelectMany(value => TokenPattern().Matches(value.Text!)).Select(NameOf).Distinct();
        return [.. names.Select(name => declared.FirstOrDefault(token => token.Name == name) ?? new TemplateToken(name))];
    }

    /// <summary>Fills in a workflow template's tokens, and returns the text of a workflow that is no longer marked as one.</summary>
    /// <exception cref="WorkflowException">The text is not a workflow template, or the values do not fit its tokens.</exception>
    public static string Apply(string text, NodeValue values, NodeCatalog catalog)
    {
        NodeValue graph = GraphTexts.Parse(text);
        var info = new ModelInfo(graph);
        Dictionary<string, string?> replacements = TokensOf(graph, catalog)
            .ToDictionary(token => token.Name, token => values.Find(token.Name).Text ?? token.Default);
        if (FindProblem(info, values, replacements) is { } problem)
        {
            throw new WorkflowException(WorkflowFault.Invalid, problem);
        }

        List<(NodeValue Old, NodeValue New)> changes = [(info["template"], false)];
        foreach (NodeValue value in StringsIn(graph).Where(value => TokenPattern().IsMatch(value.Text!)))
        {
            string filled = TokenPattern().Replace(value.Text!, match => replacements[NameOf(match)]!);
            changes.Add((value, filled));
        }

        return GraphTexts.Replace(text, changes);
    }

    /// <summary>Marks a workflow's text as editable if it is not, since a copy is made in order to be edited.</summary>
    public static string Unlock(string text)
    {
        var info = new ModelInfo(GraphTexts.Parse(text));
        return info.IsEditable ? text : GraphTexts.Replace(text, [(info["editable"], true)]);
    }

    private static string? FindProblem(ModelInfo info, NodeValue values, Dictionary<string, string?> replacements)
    {
        if (!info.IsWorkflowTemplate)
        {
            return "This workflow is no template. Set 'template' in its x-model, or clone it.";
        }

        if (values.Members.Select(member => member.Name).FirstOrDefault(name => !replacements.ContainsKey(name)) is { } unknown)
        {
            return $"The template has no token {Wording.Quote(unknown)}.{NearestName.SuggestOrList(unknown, replacements.Keys, "It has")}";
        }

        foreach (Member member in values.Members)
        {
            if (member.Value.Text is not { } value || value.Contains("{{", StringComparison.Ordinal))
            {
                return $"The token {Wording.Quote(member.Name)} must be a string with no '{{{{' in it.";
            }
        }

        foreach ((string name, string? value) in replacements)
        {
            if (value is null)
            {
                return $"Give a value for the token {Wording.Quote(name)}.";
            }
        }

        return null;
    }

    /// <summary>Lists the strings in a value, at any depth.</summary>
    private static IEnumerable<NodeValue> StringsIn(NodeValue value)
    {
        if (value.Text is not null)
        {
            return [value];
        }

        return value.Items.Concat(value.Members.Select(member => member.Value)).SelectMany(StringsIn);
    }

    private static string NameOf(Match token) => token.Groups[1].Value;

    [GeneratedRegex(@"\[\[([A-Za-z][A-Za-z0-9_.-]*)\]\]")]
    private static partial Regex TokenPattern();
}
