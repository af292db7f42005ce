using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Diagnostics;

/// <summary>Restates a diagnostic whose cause lies in another assembly, so that it advises nothing but what the project can do.</summary>
internal static class ForeignRules
{
    private const string Advice = "To choose its JSON yourself, give it a converter with [assembly: NodeConverter].";

    /// <summary>Returns the whole message for a rule and its arguments.</summary>
    /// <param name="rule">The rule.</param>
    /// <param name="arguments">The arguments of its own message.</param>
    /// <param name="member">The project's own member that leads to the cause.</param>
    /// <param name="type">That member's type.</param>
    public static string Restate(DiagnosticDescriptor rule, object?[] arguments, string member, string type)
    {
        string subject = $"'{member}' has the type '{type}', in which";
        return rule.Id switch
        {
            "NODE020" => $"{subject} {arguments[0]} has the type '{arguments[1]}', which has no JSON form. {Advice}",
            "NODE021" => $"{subject} '{arguments[0]}' and '{arguments[1]}' are both called '{arguments[2]}' in JSON. {Advice}",
            "NODE023" => $"{subject} nothing can set '{arguments[0]}'. {Advice}",
            "NODE027" => $"{subject} '{arguments[0]}' is mutable. So its value is copied for each port that reads it.",
            "NODE028" => $"{subject} '{arguments[0]}' counts as required, because its initializer is in another assembly.",
            "NODE035" => $"{subject} [{arguments[0]}] on '{arguments[1]}' is not honoured. {Advice}",
            "NODE037" => string.Format(System.Globalization.CultureInfo.InvariantCulture, rule.MessageFormat.ToString(null), arguments),
            _ => $"{subject} an attribute cannot be used: {rule.Title.ToString(null).ToLowerInvariant()} ({arguments[0]}). {Advice}",
        };
    }

    /// <summary>Returns a rule with another message.</summary>
    public static DiagnosticDescriptor WithAnyMessage(DiagnosticDescriptor rule) =>
        new(rule.Id, rule.Title, "{0}", rule.Category, rule.DefaultSeverity, rule.IsEnabledByDefault, rule.Description, rule.HelpLinkUri);
}
