using System.Text.Json;
using System.Text.RegularExpressions;
using NodeSdk.Linked;

namespace NodeSdk.Nodes.Data;

/// <summary>Compares values for the standard nodes. Nothing is coerced: "5" is neither equal to 5, nor less or greater.</summary>
internal static class Comparison
{
    /// <summary>Orders any two values: by kind, and then by value.</summary>
    public static readonly Comparer<NodeValue> Order = Comparer<NodeValue>.Create(Compare);

    /// <summary>Returns whether a test holds, or an error if it cannot be made on these values.</summary>
    public static (bool Holds, NodeError? Error) Test(NodeValue left, Operator test, NodeValue right, GraphLimits limits)
    {
        bool areStrings = left.Kind == NodeValueKind.String && right.Kind == NodeValueKind.String;
        bool areNumbers = left.Kind == NodeValueKind.Number && right.Kind == NodeValueKind.Number;
        bool areOrdered = areStrings || areNumbers;
        return test switch
        {
            Operator.Equal => (left == right, null),
            Operator.NotEqual => (left != right, null),
            Operator.Empty => (IsEmpty(left), null),
            Operator.NotEmpty => (!IsEmpty(left), null),
            Operator.Less when areOrdered => (Compare(left, right) < 0, null),
            Operator.LessOrEqual when areOrdered => (Compare(left, right) <= 0, null),
            Operator.Greater when areOrdered => (Compare(left, right) > 0, null),
            Operator.GreaterOrEqual when areOrdered => (Compare(left, right) >= 0, null),
            Operator.Contains when Contains(left, right) is { } contains => (contains, null),
            Operator.Matches when areStrings => Match(left.GetString(), right.GetString(), limits),
            _ => (false, NotApplicable(left, test, right)),
        };
    }

    /// <summary>Reports a diagnostic if the test is <c>matches</c>, and its pattern is a constant that is malformed.</summary>
    public static void CheckPattern(NodePreparation preparation, string parameter)
    {
        if (!preparation.Constants.TryGet("operator", out NodeValue test) || test != "matches")
        {
            return;
        }

        if (!preparation.Constants.TryGet(parameter, out NodeValue pattern) || pattern.Kind != NodeValueKind.String)
        {
            return;
        }

        if (Match("", pattern.GetString(), preparation.Limits).Error is { } error)
        {
            preparation.Report(parameter, error.Message);
        }
    }

    private static int Compare(NodeValue left, NodeValue right)
    {
        if (left.Kind != right.Kind)
        {
            return left.Kind - right.Kind;
        }

        return left.Kind == NodeValueKind.Number
            ? NodeValue.CompareNumbers(left, right)
            : string.CompareOrdinal(left.AsText(), right.AsText());
    }

    /// <summary>Looks for an item in an array, a key in an object or a part in a string. Returns null for any other pair.</summary>
    private static bool? Contains(NodeValue whole, NodeValue part) =>
        (whole.Kind, part.Kind) switch
        {
            (NodeValueKind.Array, _) => whole.GetArray().Contains(part),
            (NodeValueKind.Object, NodeValueKind.String) => whole.TryGet(part.GetString(), out _),
            (NodeValueKind.String, NodeValueKind.String) => whole.GetString().Contains(part.GetString(), StringComparison.Ordinal),
            _ => null,
        };

    private static NodeError NotApplicable(NodeValue left, Operator test, NodeValue right)
    {
        string name = JsonNamingPolicy.CamelCase.ConvertName(test.ToString());
        return new NodeError(
            NodeErrorCode.VALIDATION_ERROR,
            $"The test '{name}' does not apply to {left.Describe()} and {right.Describe()}."
        );
    }

    private static bool IsEmpty(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.String => value.GetString().Length == 0,
            NodeValueKind.Array => value.GetArray().IsEmpty,
            NodeValueKind.Object => !value.GetMembers().Any(),
            _ => value.IsNull,
        };

    private static (bool Holds, NodeError? Error) Match(string text, string pattern, GraphLimits limits)
    {
        try
        {
            return (Regex.IsMatch(text, pattern, RegexOptions.CultureInvariant, limits.RegexTimeout), null);
        }
        catch (Exception e) when (e is RegexParseException or RegexMatchTimeoutException)
        {
            return (false, JsonLibraries.PatternError(e));
        }
    }
}
