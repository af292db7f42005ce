using System.Globalization;
using NodeSdk.Generators.Parsing;
using NodeSdk.Values;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes C# that builds a JSON value, so that nothing is parsed at start-up.</summary>
internal static class ValueLiterals
{
    /// <summary>Beyond this, the code to build a value would take longer to load than its text takes to parse.</summary>
    private const int MaxBuiltSize = 8 * 1024;

    public static string Of(NodeValue value) =>
        value.Tag switch
        {
            ValueTag.Null => "NodeValue.Null",
            ValueTag.Boolean => Literals.Bool(value.IsTrue),
            ValueTag.Int64 => value.GetLong().ToString(CultureInfo.InvariantCulture) + "L",
            ValueTag.Decimal => value.GetDecimal().ToString(CultureInfo.InvariantCulture) + "m",
            ValueTag.String => Literals.Quote(value.Text!),
            ValueTag.Array when value.Size <= MaxBuiltSize => Array(value.Items.Select(Of)),
            ValueTag.Object when value.Size <= MaxBuiltSize => Object(value.Members.Select(member => (member.Name, Of(member.Value)))),
            _ => $"NodeValue.Parse({Literals.Quote(value.ToJsonString())}u8)",
        };

    /// <summary>Returns the expression for a slot that holds a value or, without one, for the slot that is always empty.</summary>
    public static string Slot(NodeValue? value) => value.HasValue ? $"Slot.Of({Of(value.Value)})" : "Slots[0]";

    public static string Array(IEnumerable<string> items) => $"NodeValue.CreateArray([{string.Join(", ", items)}])";

    public static string Object(IEnumerable<(string Name, string Value)> members) =>
        $"NodeValue.CreateObject([{string.Join(", ", members.Select(member => $"({Literals.Quote(member.Name)}, {member.Value})"))}])";

    public static string Strings(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Literals.Quote))}]";

    /// <summary>Escapes text so that it can stand on one line of a comment.</summary>
    public static string CommentText(string text) =>
        System.Security.SecurityElement.Escape(Literals.Quote(text)[1..^1]).Replace("&apos;", "'");
}
