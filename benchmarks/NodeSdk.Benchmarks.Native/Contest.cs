using System.Diagnostics;

namespace Benchmarks;

/// <summary>Times contenders in turn, round after round, so that noise falls on all alike. A contender gives nanoseconds per run.</summary>
internal static class Contest
{
    private const int Calls = 200_000;

    /// <summary>Prints each one's median, and its ratio to the first. A third as many rounds come first, to warm up.</summary>
    public static void Report(string title, (string Name, Func<double> Time)[] contenders, int rounds = 21)
    {
        double[][] times =
        [
            .. Enumerable
                .Range(0, rounds + (rounds / 3))
                .Select(_ => Array.ConvertAll(contenders, contender => contender.Time()))
                .ToArray()[^rounds..],
        ];
        double Median(int contender) => times.Select(round => round[contender]).Order().ElementAt(rounds / 2);
        for (int i = 0; i < contenders.Length; i++)
        {
            Console.WriteLine($"| {title} | {contenders[i].Name} | {Median(i):N0} ns | {Median(i) / Median(0):0.00} |");
        }
    }

    /// <param name="start">Gives each thread the function to call.</param>
    /// <param name="threads">How many threads share the wall-clock time.</param>
    public static Func<double> OfCalls(Func<Func<long, long>> start, int threads = 1) =>
        () =>
        {
            Thread[] workers = [.. Enumerable.Range(0, threads).Select(_ => new Thread(() => Repeat(start())))];
            long began = Stopwatch.GetTimestamp();
            Array.ForEach(workers, worker => worker.Start());
            Array.ForEach(workers, worker => worker.Join());
            return Stopwatch.GetElapsedTime(began).TotalNanoseconds / (Calls * threads);
        };

    /// <summary>From starting a program until its first line of output.</summary>
    public static Func<double> OfProcess(string program) =>
        () =>
        {
            long began = Stopwatch.GetTimestamp();
            using Process process = Process.Start(new ProcessStartInfo(program) { RedirectStandardOutput = true })!;
            _ = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"{program} printed nothing.");
            double time = Stopwatch.GetElapsedTime(began).TotalNanoseconds;
            process.WaitForExit();
            return time;
        };

    private static void Repeat(Func<long, long> run)
    {
        for (long input = 0; input < Calls; input++)
        {
            _ = run(input);
        }
    }
}
