using System.Text.Json;

namespace NodeSdk.Tests.Values;

public class JsonSyntaxErrorTests
{
    private const string UnclosedString = "a string runs past the end of its line";
    private const string MisspeltLiteral = "expected true, false or null";

    [Theory]
    [InlineData("[\"a\n\"]")]
    [InlineData("[\"a\r\n\"]")]
    [InlineData("{\"key\n\": 1}")]
    [InlineData("[\"a\\\n\"]")]
    [InlineData("[\"\\u00\n\"]")]
    [InlineData("[\"a\\\"\n\"]")]
    [InlineData("[\"t\n\"]")]
    [InlineData("[\"http://a\n\"]")]
    [InlineData("/* \" **/ [\"a\n\"]")]
    [InlineData("// \"\n[\"a\n\"]")]
    public void A_line_break_within_a_string_is_an_unclosed_string(string json) => Assert.Contains(UnclosedString, ErrorOf(json));

    [Theory]
    [InlineData("[1e\n]")]
    [InlineData("[\"a\\\\\", -\n]")]
    [InlineData("/* \" */ [1.\n]")]
    [InlineData("[tru\n, \"string\"]")]
    public void A_line_break_outside_a_string_is_no_unclosed_string(string json) => Assert.DoesNotContain(UnclosedString, ErrorOf(json));

    [Theory]
    [InlineData("[t, \"hunter2\"]")]
    [InlineData("[fals, \"hunter2\"]")]
    [InlineData("[nul\n, \"hunter2\"]")]
    [InlineData("{\"a\": none, \"b\": \"hunter2\"}")]
    [InlineData("/* \" */ [trUe, \"hunter2\"]")]
    [InlineData("// \"\r[tru, \"hunter2\"]")]
    public void A_misspelt_literal_is_named_without_the_text_after_it(string json)
    {
        string message = ErrorOf(json);
        Assert.Contains(MisspeltLiteral, message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Theory]
    [InlineData("[1 true]")]
    [InlineData("[nullx]")]
    [InlineData("{true: 1}")]
    [InlineData("[\"tru\t\"]")]
    public void Other_mistakes_near_a_literal_are_no_misspelt_literal(string json) => Assert.DoesNotContain(MisspeltLiteral, ErrorOf(json));

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void A_mistake_after_a_comment_is_located_with_any_line_ending(string lineEnd) =>
        Assert.StartsWith("Line 3, column 5:", ErrorOf("// Prices.\n[\n  1 2\n]".ReplaceLineEndings(lineEnd)));

    private static string ErrorOf(string json) => Assert.Throws<JsonException>(() => NodeValue.Parse(json)).Message;
}
