namespace NodeSdk.Generators.Graphs;

/// <summary>Combines C# conditions, and leaves out the parts that are known to be true or false.</summary>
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
        string[] operands = [.. conditions.Where(condition => condition != neutral).Distinct()];
        if (operands.Contains(decisive))
        {
            return decisive;
        }

        return operands switch
        {
            [] => neutral,
            [string only] => only,
            _ => string.Join($" {op} ", operands.Select(operand => op == "&&" && operand.Contains("||") ? $"({operand})" : operand)),
        };
    }
}
