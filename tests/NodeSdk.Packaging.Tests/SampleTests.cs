using System.Diagnostics;
using System.Globalization;

namespace NodeSdk.Packaging.Tests;

/// <summary>Runs the OrderPipeline sample as a process.</summary>
public class SampleTests
{
    private static readonly string Folder = AppContext.BaseDirectory;

    [Fact]
    public async Task The_bundled_orders_each_take_their_own_path() =>
        Assert.Equal(
            """
            A-1001  completed   47.48  charged, receipt R-A-1001
            A-1002  completed   74.52  charged, receipt R-A-1002
            A-1003  completed  899.95  held: A large order from FR ships to NL.
            A-1004  completed   19.99  invoiced: The card was declined. Please pay 19.99 within 14 days.
            A-1005  completed   42.25  invoiced: The payment provider is not answering. Please pay 42.25 within 14 days.
            A-1006  failed     VALIDATION_ERROR in node 'validate': The parameter 'order.lines[0].quantity' must be at least 1, but is 0 (minimum).
            """,
            (await Shell.RunAsync(Folder, "dotnet", "OrderPipeline.dll")).Succeeded().Out.Trim().ReplaceLineEndings("\n")
        );

    [UnixFact]
    public async Task Lines_are_answered_as_they_arrive_and_a_signal_ends_the_wait_for_more()
    {
        using Process sample = Shell.Start(Folder, "dotnet", "OrderPipeline.dll", "run", "orders.graph.json", "--lines", "-");
        await sample.StandardInput.WriteLineAsync(File.ReadLines(Path.Combine(Folder, "orders.jsonl")).First());
        Assert.Contains("R-A-1001", await sample.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)));

        // Not SIGINT, which a process started from a background job inherits as ignored. Both take the same path.
        (await Shell.RunAsync(Folder, "sh", "-c", "kill -TERM " + sample.Id.ToString(CultureInfo.InvariantCulture))).Succeeded();
        Assert.Equal(new Finished(130, "", ""), await Shell.FinishAsync(sample));
    }
}
