using Benchmarks;
using Benchmarks.Work;
using NodeSdk;

if (args is ["startup", string empty, string host])
{
    Contest.Report("Start-up", [("Empty", Contest.OfProcess(empty)), ("Generated", Contest.OfProcess(host))], rounds: 300);
    return;
}

ChainGraph chain = new();
BranchingGraph branching = new();
Func<Func<long, long>> generatedChain = () => value => Now(chain.RunAsync(new(value))).Outputs.Value;
Func<Func<long, long>> generatedBranching = () => value => Now(branching.RunAsync(new(value))).Outputs.Value.Value;
Compare("Chain", HandWritten.Chain, generatedChain, chain.CompiledGraph);
Compare("Branching", HandWritten.Branching, generatedBranching, branching.CompiledGraph);
foreach (
    (string name, Func<Func<long, long>> start) in new[]
    {
        ("ByHand", () => HandWritten.Chain),
        ("Generated", generatedChain),
        ("NodeSdkRunner", () => RunnerOf(chain.CompiledGraph)),
    }
)
{
    Contest.Report(
        $"Chain, {name}",
        [("Two threads", Contest.OfCalls(start, threads: 2)), ("One thread", Contest.OfCalls(start, threads: 1))]
    );
}

static void Compare(string shape, Func<long, long> byHand, Func<Func<long, long>> generated, CompiledGraph plan)
{
    if (generated()(7) != byHand(7) || RunnerOf(plan)(7) != byHand(7))
    {
        throw new InvalidOperationException($"The contenders disagree on {shape}.");
    }

    Contest.Report(
        shape,
        [
            ("ByHand", Contest.OfCalls(() => byHand)),
            ("Generated", Contest.OfCalls(generated)),
            ("NodeSdkRunner", Contest.OfCalls(() => RunnerOf(plan))),
        ]
    );
}

static Func<long, long> RunnerOf(CompiledGraph plan)
{
    GraphRunner runner = plan.CreateRunner();
    return value =>
    {
        runner.SetInput("value", value);
        _ = Now(runner.RunAsync());
        return runner.Outputs.GetLong("value");
    };
}

static T Now<T>(ValueTask<T> run) => run.IsCompletedSuccessfully ? run.Result : throw new InvalidOperationException("The run had to wait.");
