using Benchmarks;
using Benchmarks.Work;
using NodeSdk;

if (args is ["startup", string emptyProgram, string graphProgram])
{
    Contest.Report("Start-up", [("Empty", Contest.OfProcess(emptyProgram)), ("Generated", Contest.OfProcess(graphProgram))], rounds: 300);
    return;
}

ChainGraph chain = new();
BranchingGraph branching = new();
Func<Func<long, long>> generatedChain = () => value => ResultOf(chain.RunAsync(new(value))).Outputs.Value;
Func<Func<long, long>> generatedBranching = () => value => ResultOf(branching.RunAsync(new(value))).Outputs.Value.Value;
Compare("Chain", HandWritten.Chain, generatedChain, chain.CompiledGraph);
Compare("Branching", HandWritten.Branching, generatedBranching, branching.CompiledGraph);
CompareThreads("ByHand", () => HandWritten.Chain);
CompareThreads("Generated", generatedChain);
CompareThreads("NodeSdkRunner", () => RunnerOf(chain.CompiledGraph));

static void CompareThreads(string name, Func<Func<long, long>> createRun) =>
    Contest.Report(
        $"Chain, {name}",
        [("Two threads", Contest.OfCalls(createRun, threads: 2)), ("One thread", Contest.OfCalls(createRun, threads: 1))]
    );

static void Compare(string shape, Func<long, long> byHand, Func<Func<long, long>> generated, CompiledGraph loaded)
{
    if (generated()(7) != byHand(7) || RunnerOf(loaded)(7) != byHand(7))
    {
        throw new InvalidOperationException($"The contenders disagree on {shape}.");
    }

    Contest.Report(
        shape,
        [
            ("ByHand", Contest.OfCalls(() => byHand)),
            ("Generated", Contest.OfCalls(generated)),
            ("NodeSdkRunner", Contest.OfCalls(() => RunnerOf(loaded))),
        ]
    );
}

static Func<long, long> RunnerOf(CompiledGraph loaded)
{
    GraphRunner runner = loaded.CreateRunner();
    return value =>
    {
        runner.SetInput("value", value);
        ResultOf(runner.RunAsync());
        return runner.Outputs.GetLong("value");
    };
}

// Returns the result of a run, which must have completed without waiting.
static T ResultOf<T>(ValueTask<T> run)
{
    if (run.IsCompletedSuccessfully)
    {
        return run.Result;
    }

    throw new InvalidOperationException("The run had to wait.");
}
