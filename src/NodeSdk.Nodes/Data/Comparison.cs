using System.Text.RegularExpressions;
using NodeSdk.Linked;

namespace NodeSdk.Nodes.Data;

internal enum Operator
{
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Contains,
    Matches,
    Empty,
    NotEmpty,
}

/// <summary>The tests that compare and filter share. Nothing is coerced: "5" is not 5, and has no order beside it.</summary>
internal static class Comparison
{
    /// <summary>A total order: by kind, and then by value.</summary>
    public static readonly Comparer<NodeValue> Order = Comparer<NodeValue>.Create(
        (left, right) =>
            left.Kind switch
            {
                _ when left.Kind != right.Kind => left.Kind - right.Kind,
                NodeValueKind.Number => NodeValue.CompareNumbers(left, right),
                _ => string.CompareOrdinal(left.AsText(), right.AsText()),
            }
    );

    public static (bool Holds, NodeError? Error) Test(NodeValue left, Operator test, NodeValue right, GraphLimits limits) =>
        (test, left.Kind, right.Kind) switch
        {
            (Operator.Equal or Operator.NotEqual, _, _) => (left == right == (test == Operator.Equal), null),
            (Operator.Empty or Operator.NotEmpty, _, _) => (IsEmpty(left) == (test == Operator.Empty), null),
            (Operator.Contains, NodeValueKind.Array, _) => (left.GetArray().Contains(right), null),
            (Operator.Contains, NodeValueKind.Object, NodeValueKind.String) => (left.TryGet(right.GetString(), out _), null),
            (Operator.Contains, NodeValueKind.String, NodeValueKind.String) => (
                left.GetString().Contains(right.GetString(), StringComparison.Ordinal),
                null
            ),
            (Operator.Matches, NodeValueKind.String, NodeValueKind.String) => Match(left.GetString(), right.GetString(), limits),
            (
                Operator.Less
                    or Operator.LessOrEqual
                    or Operator.Greater
                    or Operator.GreaterOrEqual,
                NodeValueKind.Number
                    or NodeValueKind.String,
                _
            ) when left.Kind == right.Kind => (IsInOrder(Order.Compare(left, right), test), null),
            _ => (
                false,
                new NodeError(
                    NodeErrorCode.VALIDATION_ERROR,
                    $"The test '{char.ToLowerInvariant($"{test}"[0])}{$"{test}"[1..]}' does not apply to {left.Brief()} and {right.Brief()}."
                )
            ),
        };

    /// <summary>Reports a constant pattern that is malformed.</summary>
    public static void CheckPattern(NodePreparation preparation, string parameter)
    {
        if (
            preparation.Constants.TryGet("operator", out NodeValue test)
            && test == "matches"
            && preparation.Constants.TryGet(parameter, out NodeValue pattern)
            && pattern.Kind == NodeValueKind.String
            && Match("", pattern.GetString(), preparation.Limits).Error is { } error
        )
        {
            preparation.Report(parameter, error.Message);
        }
    }

    private static bool IsInOrder(int order, Operator test) =>
        test switch
        {
            Operator.Less => order < 0,
            Operator.LessOrEqual => order <= 0,
            Operator.Greater => order > 0,
            _ => order >= 0,
        };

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
