using System.Collections.Concurrent;

namespace NodeSdk.Tests.Properties;

public class RandomGraphTests
{
    [Fact]
    public async Task Random_graphs_agree_with_the_reference_interpreter()
    {
        ConcurrentBag<RunStatus> statuses = [];
        await Parallel.ForAsync(0, 2000, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (seed, token) =>
        {
            var graph = new RandomGraph(seed);
            var expected = new ReferenceInterpreter(graph);
            var events = new WorkflowEvents();
            CompiledGraph compiled = Compile(graph.Text, options: new() { Events = events });

            // The second run reuses the first one's slots, and is observed, which takes another path through the runtime.
            for (int run = 0; run < 2; run++)
            {
                RunResult result = await compiled.RunAsync(Value(RandomGraph.Inputs), token);
                bool agrees = result.Error is { } error
                    ? expected.Failures.Contains($"{error.NodeId}:{error.Code}")
                    : expected.Failures.Count == 0 && expected.Outputs == result.Outputs.ToNodeValue();
                Assert.True(agrees, $"Seed {seed} gave {result}, and not {expected.Outputs}.\n{graph.Text}");
                statuses.Add(result.Status);
                events.Subscribe("*", _ => { });
            }
        });
        Assert.All([RunStatus.Completed, RunStatus.Failed], status => Assert.True(statuses.Count(other => other == status) > 400));
    }

    [Theory]
    [InlineData(RunStatus.Paused, false)]
    [InlineData(RunStatus.Failed, false)]
    [InlineData(RunStatus.Paused, true)]
    [InlineData(RunStatus.Failed, true)]
    public async Task A_run_interrupted_at_any_node_resumes_to_the_same_result_and_repeats_no_finished_node(
        RunStatus interruption,
        bool inLoop
    )
    {
        int interrupted = 0;
        await Parallel.ForAsync(0, 120, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (seed, _) =>
        {
            var graph = new RandomGraph(seed);
            var expected = new ReferenceInterpreter(graph);

            if (expected.Failures.Count > 0)
            {
                return;
            }

            string text = graph.Text;
            string inputs = RandomGraph.Inputs;
            string pathPrefix = "";
            NodeValue outputs = expected.Outputs;
            if (inLoop)
            {
                string loop = $"{{'id':'loop','type':'core:for-each','config':{{'items':[0,1,2],'x':5,'body':{graph.Text}}}}}";
                text = GraphText(loop, outputs: "results=loop.results");
                inputs = "{}";
                pathPrefix = "loop/1/";
                outputs = NodeValue.CreateObject(("results", NodeValue.CreateArray(Enumerable.Repeat(expected.Outputs, 3))));
            }

            foreach (string id in expected.Ran)
            {
                // A failure that an edge takes is no interruption.
                if (interruption == RunStatus.Failed && graph.Text.Contains($"\"{id}.error\""))
                {
                    continue;
                }

                RunResult result = await InterruptAndResume(text, inputs, pathPrefix + id, interruption);
                Assert.Equal(outputs, result.Outputs.ToNodeValue());
                Interlocked.Increment(ref interrupted);
            }
        });
        Assert.True(interrupted > 200, $"Only {interrupted} runs were interrupted.");
    }

    private static async Task<RunResult> InterruptAndResume(string text, string inputs, string path, RunStatus status)
    {
        ConcurrentBag<string> finished = [];
        var events = new WorkflowEvents();
        events.Subscribe(EventNames.NodeExecuted, e => finished.Add(e.NodePath!));
        var script = new Script
        {
            Interrupt = context =>
            {
                if (context.NodePath != path)
                {
                    return null;
                }

                if (status == RunStatus.Failed)
                {
                    throw new IOException("Down.");
                }

                return NodeResult.Pause("?");
            },
        };
        RunResult first = await Compile(text, script, new() { Events = events }).RunAsync(Value(inputs));
        Assert.Equal(status, first.Status);

        ConcurrentBag<string> calledAgain = [];
        var watching = new Script
        {
            Interrupt = context =>
            {
                calledAgain.Add(context.NodePath);
                return null;
            },
        };
        RunSnapshot snapshot = RunSnapshot.Parse(first.Snapshot!.ToJsonString());
        RunResult second = await Compile(text, watching).ResumeAsync(status == RunStatus.Paused ? snapshot.WithAnswer(true) : snapshot);
        Assert.Contains(path, calledAgain);
        Assert.Empty(finished.Intersect(calledAgain));
        return second;
    }
}
