using System.Diagnostics;

namespace Benchmarks;

/// <summary>
/// Times contenders in turn, again and again, so that noise falls on all alike. A contender is a function that takes one measurement, and
/// returns the nanoseconds for each run.
/// </summary>
internal static class Contest
{
    private const int Calls = 200_000;

    /// <summary>Prints each contender's median, and its ratio to the first. A third as many rounds come first, to warm up.</summary>
    public static void Report(string title, (string Name, Func<double> Time)[] contenders, int rounds = 21)
    {
        for (int round = 0; round < rounds / 3; round++)
        {
            TimeEach(contenders);
        }

        double[][] times = new double[rounds][];
        for (int round = 0; round < rounds; round++)
        {
            times[round] = TimeEach(contenders);
        }

        double baseline = Median(times, contender: 0);
        for (int i = 0; i < contenders.Length; i++)
        {
            double median = Median(times, i);
            Console.WriteLine($"| {title} | {contenders[i].Name} | {median:N0} ns | {median / baseline:0.00} |");
        }
    }

    /// <summary>Makes a contender that calls a function many times.</summary>
    /// <param name="createRun">Gives each thread the function to call.</param>
    /// <param name="threads">How many threads share the wall-clock time.</param>
    public static Func<double> OfCalls(Func<Func<long, long>> createRun, int threads = 1) => () => TimeCalls(createRun, threads);

    /// <summary>Makes a contender that times a program from its start until its first line of output.</summary>
    public static Func<double> OfProcess(string program) => () => TimeFirstLine(program);

    private static double[] TimeEach((string Name, Func<double> Time)[] contenders) =>
        Array.ConvertAll(contenders, contender => contender.Time());

    private static double Median(double[][] times, int contender) =>
        times.Select(round => round[contender]).Order().ElementAt(times.Length / 2);

    private static double TimeCalls(Func<Func<long, long>> createRun, int threads)
    {
        Thread[] workers = [.. Enumerable.Range(0, threads).Select(_ => new Thread(() => Repeat(createRun())))];
        long began = Stopwatch.GetTimestamp();
        foreach (Thread worker in workers)
        {
            worker.Start();
        }

        foreach (Thread worker in workers)
        {
            worker.Join();
        }

        return Stopwatch.GetElapsedTime(began).TotalNanoseconds / (Calls * threads);
    }

    private static double TimeFirstLine(string program)
    {
        long began = Stopwatch.GetTimestamp();
        using Process process = Process.Start(new ProcessStartInfo(program) { RedirectStandardOutput = true })!;
        if (process.StandardOutput.ReadLine() is null)
        {
            throw new InvalidOperationException($"{program} printed nothing.");
        }

        double time = Stopwatch.GetElapsedTime(began).TotalNanoseconds;
        process.WaitForExit();
        return time;
    }

    private static void Repeat(Func<long, long> run)
    {
        for (long input = 0; input < Calls; input++)
        {
            run(input);
        }
    }
}
