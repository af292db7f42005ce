using System.Text;
using NodeSdk.Nodes;
using NodeSdk.Testing;

namespace NodeSdk.Tests.Standard;

public class CsvTests
{
    private const string Rows = """[{ "name": "Åsa, Oy", "sum": 1.50 }, { "name": "two\nlines \"q\"", "sum": null }]""";

    private static readonly Graph Reading = Graph.Parse(
        GraphText(
            "{'id':'file','type':'core:read-file','config':{'path':'in.csv'}},"
                + "{'id':'csv','type':'core:parse-csv','config':{'numbers':['sum']}}",
            "file.text>csv.text",
            "rows=csv.rows"
        )
    );

    [Theory]
    [InlineData("utf-8", false, "", ",", "\n")]
    [InlineData("utf-8", true, "", ";", "\r\n")]
    [InlineData("utf-16", true, "", "\t", "\r\n\r\n")]
    [InlineData("utf-16", false, "\n", ",", "\r")]
    [InlineData("utf-16BE", true, "sep=|\r\n", "|", "\r\n||\r\n")]
    public async Task A_table_is_read_as_people_save_it(string encoding, bool hasMark, string preamble, string delimiter, string lineEnd)
    {
        string text = preamble + "name~ sum$\"Åsa, Oy\"~1.50$\"two\nlines \"\"q\"\"\"~$".Replace("~", delimiter).Replace("$", lineEnd);
        string mark = hasMark ? "\uFEFF" : "";
        TestRun run = await Read(Encoding.GetEncoding(encoding).GetBytes(mark + text));
        run.AssertOutput("rows", NodeValue.Parse(Rows));
    }

    [Theory]
    [InlineData("name,sum\na,1\nb,2,3", "Line 3 has 3 cells")]
    [InlineData("name,sum\n\"a,1\nb,2", "line 2 is never closed")]
    [InlineData("name,sum\n5\" nail,1", "Line 2 has a quote")]
    [InlineData("name;sum\na;1,5", "decimalComma")]
    [InlineData("sum,sum\n1,2", "two columns")]
    [InlineData("Sales report\nname,sum\na,1", "skipLines")]
    [InlineData("name,sum\nÅsa,1", "Line 2 is not valid UTF-8")]
    public async Task What_cannot_be_read_is_refused_with_the_cause(string latin1, string message) =>
        (await Read(Encoding.Latin1.GetBytes(latin1))).AssertError(NodeErrorCode.VALIDATION_ERROR, message);

    [Fact]
    public async Task What_is_written_reads_back()
    {
        TestRun written = await new NodeTester(TestNodes.All).RunAsync("core:write-csv", $$"""{ "rows": {{Rows}} }""");
        (await Read(Encoding.UTF8.GetBytes(written.Result.Outputs.GetString("text")))).AssertOutput("rows", NodeValue.Parse(Rows));
    }

    [Fact]
    public async Task A_cell_never_becomes_a_formula()
    {
        const string Parameters = """{ "rows": [{ "=a": "=1+1", "b": " @x", "c": "-2", "d": -2, "e": "+1", "f": "a=b" }] }""";
        TestRun run = await new NodeTester(TestNodes.All).RunAsync("core:write-csv", Parameters);
        run.AssertOutput("text", "'=a,b,c,d,e,f\r\n'=1+1,' @x,'-2,-2,'+1,a=b\r\n");
    }

    private static async Task<TestRun> Read(byte[] bytes)
    {
        using var folder = new TempFolder();
        folder.Write("in.csv", bytes);
        return await new NodeTester(TestNodes.All).With(new FileAccessOptions { Folders = [folder.Root] }).RunAsync(Reading, "{}");
    }
}
