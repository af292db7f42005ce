namespace NodeSdk.Generators.Graphs;

/// <summary>Combines C# conditions, leaving out what is known.</summary>
internal static class Conditions
{
    public const string True = "true";
    public const string False = "false";

    public static string All(params IEnumerable<string> conditions) => Join(conditions, "&&", True, False);

    public static string Any(params IEnumerable<string> conditions) => Join(conditions, "||", False, True);

    public static string Not(string condition) =>
        condition switch
        {
            True => False,
            False => True,
            _ => condition.Contains(' ') ? $"!({condition})" : "!" + condition,
        };

    private static string Join(IEnumerable<string> conditions, string op, string neutral, string decisive)
    {
        string[] open = [.. conditions.Where(condition => condition != neutral).Distinct()];
        return open.Contains(decisive) ? decisive
            : open.Length == 0 ? neutral
            : string.Join(
                $" {op} ",
                open.Select(condition => open.Length > 1 && op == "&&" && condition.Contains("||") ? $"({condition})" : condition)
            );
    }
}
