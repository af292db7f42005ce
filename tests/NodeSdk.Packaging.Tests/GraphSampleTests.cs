namespace NodeSdk.Packaging.Tests;

/// <summary>Runs copies of the sample graphs with the installed tool.</summary>
[Collection(nameof(PackedFeed))]
public sealed class GraphSampleTests(PackedFeed packed) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_csv_report_is_written()
    {
        Copy("csv-report");
        Assert.Contains("\"total\":600.00", (await Tool("run report.graph.json --allow-folder .")).Succeeded().Out);
        Assert.Equal(
            ["region,total,percent", "\"West, coastal\",310.25,51.7", "North,189.76,31.6", "South,99.99,16.7"],
            await File.ReadAllLinesAsync(_folder["report.csv"])
        );
    }

    [Theory]
    [InlineData(2, """{"rate":1.0842,"source":"service"}""")]
    [InlineData(3, """{"rate":1,"source":"fallback","because":"OPERATION_FAILED"}""")]
    public async Task The_http_call_is_retried_and_then_falls_back(int failures, string quote)
    {
        Copy("http-fallback");
        string failure = LoopbackServer.Response(503);
        string success = LoopbackServer.Response(200, """{ "rate": 1.0842 }""", "Content-Type: application/json");
        var responses = new Queue<string>([.. Enumerable.Repeat(failure, failures), success]);
        using var server = new LoopbackServer(_ => responses.Dequeue());
        _folder.Write("input.json", $$"""{ "service": "{{server.Url}}" }""");
        Assert.Contains(quote, (await Tool("run rate.graph.json --input input.json --allow-host 127.0.0.1")).Succeeded().Out);
        Assert.Equal(Enumerable.Repeat("GET /rates/USD HTTP/1.1", 3), server.Requests.Select(request => request.Split('\n')[0]));
    }

    [Fact]
    public async Task The_approval_resumes_in_a_new_process()
    {
        Copy("approval");
        Finished paused = await Tool("run expense.graph.json --input input.json --snapshot run.snapshot.json");
        Assert.Equal(3, paused.Code);
        Assert.Contains("Pay 640.50 for a standing desk?", paused.Out);
        Assert.Equal(
            """{"status":"completed","outputs":{"paid":640.50}}""",
            (await Tool("resume expense.graph.json --snapshot run.snapshot.json --answer true")).Succeeded().Out.Trim()
        );
    }

    private void Copy(string sample) => _folder.CopyFrom(Repository.PathOf($"samples/{sample}"));

    private Task<Finished> Tool(string arguments) => Shell.RunAsync(_folder.Root, packed.Tool, arguments.Split(' '));
}
