using Microsoft.Agents.AI.Workflows;
using static Benchmarks.Work.Arithmetic;

namespace Benchmarks.Peers;

/// <summary>Runs the shapes on Microsoft Agent Framework. Each workflow is built once and run in lockstep, with no checkpoints.</summary>
public static class AgentFrameworkShapes
{
    public static Workflow Chain()
    {
        ExecutorBinding[] steps = [.. ChainSteps().Select((step, i) => Bind($"n{i}", step))];
        var builder = new WorkflowBuilder(steps[0]);
        for (int i = 1; i < steps.Length; i++)
        {
            builder.AddEdge(steps[i - 1], steps[i]);
        }

        return builder.WithOutputFrom(steps[^1]).Build();
    }

    /// <summary>Builds the branching shape. In this framework conditions belong on edges, so there is no node for the test.</summary>
    public static Workflow Branching()
    {
        ExecutorBinding last = Bind("start", value => value);
        var builder = new WorkflowBuilder(last);
        for (int i = 0; i < Rounds; i++)
        {
            ExecutorBinding even = Bind($"even{i}", value => Multiply(value, Factor));
            ExecutorBinding odd = Bind($"odd{i}", value => Rotate(value, Turn));
            ExecutorBinding join = Bind($"join{i}", value => AddRemainder(value, Modulus));
            builder
                .AddEdge<long>(last, even, IsEven)
                .AddEdge<long>(last, odd, value => !IsEven(value))
                .AddEdge(even, join)
                .AddEdge(odd, join);
            last = join;
        }

        return builder.WithOutputFrom(last).Build();
    }

    public static Workflow FanOutAndIn()
    {
        ExecutorBinding start = Bind("start", value => value);
        ExecutorBinding sum = new Sum();
        ExecutorBinding[] fetches = [.. Enumerable.Range(0, FanOut).Select(BindFetch)];
        return new WorkflowBuilder(start).AddFanOutEdge(start, fetches).AddFanInBarrierEdge(fetches, sum).WithOutputFrom(sum).Build();
    }

    public static async ValueTask<long> RunAsync(Workflow workflow, long input)
    {
        await using Run run = await InProcessExecution.Lockstep.RunAsync(workflow, input);
        return run.OutgoingEvents.OfType<WorkflowOutputEvent>().Last().As<long>();
    }

    private static ExecutorBinding Bind(string id, Func<long, long> step) => step.BindAsExecutor(id, threadsafe: true);

    private static ExecutorBinding BindFetch(int index)
    {
        Func<long, ValueTask<long>> fetch = value => FetchAsync(value, index);
        return fetch.BindAsExecutor<long, long>($"fetch{index}", threadsafe: true);
    }

    /// <summary>Adds up the results of the fetches, and yields the total when the last has arrived.</summary>
    [YieldsOutput(typeof(long))]
    private sealed class Sum() : Executor<long>("sum"), IResettableExecutor
    {
        private long _total;
        private int _count;

        public override ValueTask HandleAsync(long message, IWorkflowContext context, CancellationToken cancellationToken = default)
        {
            _total += message;
            _count++;
            if (_count != FanOut)
            {
                return default;
            }

            return context.YieldOutputAsync(_total, cancellationToken);
        }

        public ValueTask ResetAsync()
        {
            _total = 0;
            _count = 0;
            return default;
        }
    }
}
