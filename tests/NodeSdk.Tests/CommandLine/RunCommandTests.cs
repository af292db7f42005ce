using System.Text;
using Microsoft.Extensions.Logging;

namespace NodeSdk.Tests.CommandLine;

public class RunCommandTests : CommandLineTest
{
    public RunCommandTests() =>
        Folder.Write(
            "g.json",
            GraphText(
                "{'id':'echo','type':'test:async'},{'id':'sale','type':'shop:discount'}",
                "inputs.price>echo.value echo.value>sale.price",
                "price=sale.price note=inputs.note",
                "'price':{},'note':{'optional':true}"
            )
        );

    [Fact]
    public async Task A_completed_run_prints_only_its_result() =>
        Assert.Equal(
            new Outcome(0, """{"status":"completed","outputs":{"price":72}}""" + "\n", ""),
            await Invoke("run ~g.json --input -", """{ "price": 80 }""")
        );

    [Theory]
    [InlineData("""{"price":"x"}""", 1, "failed", "error: VALIDATION_ERROR in node 'sale'")]
    [InlineData("{}", 2, "refused", "'price' is required")]
    [InlineData("[]", 2, "refused", "must be a JSON object")]
    [InlineData("{\n  \"price\": }", 2, "refused", "<stdin>(2,12): error: Malformed JSON")]
    public async Task Each_status_has_its_exit_code(string input, int code, string status, string message)
    {
        Outcome outcome = await Invoke("run ~g.json --input -", input);
        Assert.Equal((code, status), (outcome.Code, Assert.Single(outcome.Results)["status"].GetString()));
        Assert.Contains(message, outcome.Error);
    }

    [Theory]
    [InlineData("", "Required command")]
    [InlineData("run", "Required argument")]
    [InlineData("runn ~g.json", "runn")]
    [InlineData("run ~g.json --input a --lines b", "not both")]
    [InlineData("run ~none.json", "none.json(1,1): error NODE100: The file does not exist.")]
    [InlineData("run ~g.json --input ~none.json", "none.json: error: The file does not exist.")]
    [InlineData("run ~g.json --lines ~", "This is a folder")]
    [InlineData("run ~g.json --limit MaxNodes=1", "(MaxNodes)")]
    [InlineData("run ~g.json --limit MaxNode=1", "Did you mean 'MaxNodes'?")]
    [InlineData("run ~g.json --limit MaxNodes=0", "must be from 1")]
    [InlineData("run ~g.json --limit MaxNodes", "a name and a whole number")]
    public async Task A_users_mistake_exits_with_2_and_no_stack_trace(string arguments, string message)
    {
        Outcome outcome = await Invoke(arguments);
        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains(message, outcome.Error);
        Assert.DoesNotContain("   at ", outcome.Error);
    }

    [Fact]
    public async Task A_bad_line_does_not_stop_the_rest_and_the_highest_code_wins()
    {
        Folder.Write(
            "in.jsonl",
            [
                .. "{\"price\":10}\n\n{oops\n{\"price\":\"x\"}\n"u8,
                .. Encoding.Latin1.GetBytes("{\"note\":\"ä\"}\n"),
                .. Encoding.UTF8.GetBytes($"{{\"note\":\"{new string('a', 300_000)}\"}}\n"),
                .. "{\"price\":20}"u8,
            ]
        );
        Outcome outcome = await Invoke("run ~g.json --lines ~in.jsonl --limit MaxInputBytes=1000");
        Assert.Equal(2, outcome.Code);
        Assert.Equal(
            ["completed", "refused", "failed", "refused", "refused", "completed"],
            outcome.Results.Select(result => result["status"].GetString())
        );
        Assert.Matches(
            @"in.jsonl\(3,2\).*\n.*in.jsonl\(4,1\).*\n.*in.jsonl\(5,10\).*UTF-8.*\n.*in.jsonl\(6,1\).*MaxInputBytes",
            outcome.Error
        );
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("utf-32", "\n")]
    public async Task Lines_are_read_however_they_were_saved(string encoding, string lineEnd)
    {
        // In UTF-16 these characters hold the bytes of a line feed and a carriage return.
        const string Note = "ਊč😀";
        File.WriteAllText(
            Folder["in.jsonl"],
            string.Concat(Enumerable.Range(0, 5000).Select(i => $"{{\"price\":{i * 10},\"note\":\"{Note}\"}}{lineEnd}")),
            Encoding.GetEncoding(encoding)
        );
        Assert.Equal(
            Enumerable.Range(0, 5000).Select(i => Value($"{{'price':{i * 9},'note':'{Note}'}}")),
            (await Invoke("run ~g.json --lines ~in.jsonl")).Results.Select(result => result["outputs"])
        );
    }

    [Fact]
    public async Task An_interrupt_cancels_the_run_and_ends_the_job()
    {
        using var interrupt = new CancellationTokenSource();
        Interrupt = interrupt.Token;
        Script.OnAsync("echo", async context =>
        {
            if (context.Parameters.GetInt("value") == 2)
            {
                await interrupt.CancelAsync();
            }

            return Passed.Of(1);
        });
        Outcome outcome = await Invoke("run ~g.json --lines -", "{\"price\":1}\n{\"price\":2}\n{\"price\":3}\n");
        Assert.Equal(130, outcome.Code);
        Assert.Equal(["completed", "cancelled"], outcome.Results.Select(result => result["status"].GetString()));
    }

    [Theory]
    [InlineData(true, @"\r2 lines \(100%\), \d+ s *\n$")]
    [InlineData(false, "^$")]
    public async Task A_long_job_shows_progress_only_on_a_terminal(bool isTerminal, string expected)
    {
        ShowsProgress = isTerminal;
        Script.OnAsync("echo", async context =>
        {
            await Task.Delay(300, context.CancellationToken);
            return Passed.Of(1);
        });
        Assert.Matches(expected, (await Invoke("run ~g.json --lines -", "{\"price\":1}\n{\"price\":2}\n")).Error);
    }

    [Fact]
    public async Task Trace_and_logs_go_to_standard_error()
    {
        Script.On("echo", context =>
        {
            context.Logger.Log(LogLevel.Warning, default, "Look\nhere", null, (text, _) => text);
            return Passed.Of(1);
        });
        Outcome outcome = await Invoke("run ~g.json --input - --trace", "{\"price\":1}");
        Assert.Single(outcome.Results);
        Assert.Matches(@"^warning: Look\\u000Ahere\necho +completed +[\d.]+ ms\nsale +completed +[\d.]+ ms\n$", outcome.Error);
    }
}
