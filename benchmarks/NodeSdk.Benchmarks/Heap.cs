using NodeSdk;

namespace Benchmarks;

/// <summary>Shows whether runs leave anything behind: the live heap after every 100,000 of a million runs of a short loop.</summary>
internal static class Heap
{
    public static async Task<int> ReportAsync()
    {
        GraphRunner runner = Loops.CreateRunner(items: 3);
        for (int run = 1; run <= 1_000_000; run++)
        {
            if (await runner.RunAsync() != RunStatus.Completed)
            {
                return 1;
            }

            if (run % 100_000 == 0)
            {
                long bytes = GC.GetTotalMemory(forceFullCollection: true);
                Console.WriteLine($"| {run} runs | {bytes} bytes |");
            }
        }

        return 0;
    }
}
