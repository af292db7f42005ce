namespace NodeSdk.Tests.Values;

public class InputSchemaTests
{
    [Theory]
    [InlineData("^a$", "a\n", false)]
    [InlineData("^\\d$", "٣", false)]
    [InlineData("^\\w$", "é", false)]
    [InlineData("^\\s$", "\uFEFF", true)]
    [InlineData("^.$", "😀", true)]
    [InlineData("^.$", "\r", false)]
    [InlineData("^[^a]$", "😀", true)]
    [InlineData("^😀{2}$", "😀😀", true)]
    [InlineData("^[😀-🙏]$", "😎", true)]
    [InlineData("^[\\u{10000}-\\u{10FFFF}]$", "a", false)]
    [InlineData("^\\uD83D\\uDE00$", "😀", true)]
    [InlineData("^\\p{Letter}+$", "πé𐐀", true)]
    [InlineData("^\\P{Lu}$", "A", false)]
    [InlineData("^[\\w-]+$", "a-b", true)]
    [InlineData("^[^]$", "\n", true)]
    [InlineData("a[]", "a", false)]
    [InlineData("\\bx", "éx", true)]
    [InlineData("^(?<first>a)(b)\\2\\k<first>$", "abba", true)]
    [InlineData("^(a)?b\\1$", "b", true)]
    public async Task Patterns_mean_what_ecma_262_says(string pattern, string text, bool matches) =>
        Assert.Equal(matches, await Accepts(NodeValue.CreateObject(("pattern", pattern)), text));

    [Theory]
    [InlineData("email", "first.last+tag@example.com", "a..b@example.com")]
    [InlineData("email", "\"a b\"@[127.0.0.1]", "a@[127.0.0.300]")]
    [InlineData("email", "a@[IPv6:::1]", "Name <a@example.com>")]
    [InlineData("uri", "https://user@[::1]:80/a%20b?q=1#top", "https://example.com/a b")]
    [InlineData("uri", "urn:isbn:123", "/relative/path")]
    [InlineData("uri", "http://example.com", "http://example.com/%zz")]
    [InlineData("date", "2024-02-29", "2023-02-29")]
    [InlineData("time", "23:59:60Z", "22:59:60Z")]
    [InlineData("time", "08:30:06.283185+02:00", "08:30:06")]
    [InlineData("date-time", "2026-01-31t14:30:00z", "2026-01-31 14:30:00Z")]
    [InlineData("date-time", "2026-01-31T14:30:00-08:00", "2026-01-31T14:30:00")]
    [InlineData("uuid", "2EB8AA08-aa98-11ea-b4aa-73b441d16380", "2eb8aa08aa9811eab4aa73b441d16380")]
    public async Task Formats_are_enforced(string format, string valid, string invalid)
    {
        Assert.True(await Accepts(NodeValue.CreateObject(("format", format)), valid));
        Assert.False(await Accepts(NodeValue.CreateObject(("format", format)), invalid));
    }

    [Theory]
    [InlineData("{'multipleOf':0.01}", "19.99", true)]
    [InlineData("{'multipleOf':3}", "1e999999999", false)]
    [InlineData("{'multipleOf':2}", "1e999999999", true)]
    [InlineData("{'maximum':9007199254740992}", "9007199254740993", false)]
    [InlineData("{'exclusiveMinimum':0}", "1e-400", true)]
    [InlineData("{'Type':'STRING','MINLENGTH':2}", "'😀'", false)]
    [InlineData("{'format':'hostname'}", "'not a host'", true)]
    public async Task Numbers_are_exact_and_keywords_match_in_any_case(string schema, string value, bool isValid) =>
        Assert.Equal(isValid, await Accepts(Value(schema), Value(value)));

    [Theory]
    [InlineData("{'oneOf':[]}", "'oneOf' is not supported")]
    [InlineData("{'properties':{'a':{'$ref':'#'}}}", "'$ref' is not supported")]
    [InlineData("{'minimun':1}", "Did you mean 'minimum'?")]
    [InlineData("{'type':'int'}", "Unknown type \"int\"")]
    [InlineData("{'required':true}", "array of member names")]
    [InlineData("{'multipleOf':0}", "above 0")]
    [InlineData("{'pattern':'(a'}", "not a valid ECMA-262")]
    [InlineData("{'pattern':'\\\\Aa'}", "no escape \\A")]
    [InlineData("{'type':'integer','default':'x'}", "default of input 'x' must be an integer")]
    [InlineData("'number'", "A schema is an object")]
    public void A_schema_that_would_not_be_enforced_is_refused(string schema, string expected)
    {
        GraphDiagnostic problem = Assert.Single(Diagnose($"{{'inputs':{{'x':{schema}}}}}"));
        Assert.Equal("NODE114", problem.Code);
        Assert.Contains(expected, problem.Message);
    }

    private static async Task<bool> Accepts(NodeValue schema, NodeValue value)
    {
        CompiledGraph graph = Compile($$$"""{"inputs":{"x":{{{schema}}} }}""");
        RunResult result = await graph.RunAsync(NodeValue.CreateObject(("x", value)));
        return result.Status == RunStatus.Completed;
    }
}
