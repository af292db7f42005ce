using Microsoft.Extensions.DependencyInjection;
using WorkflowCore.Interface;
using WorkflowCore.Models;
using static Benchmarks.Work.Arithmetic;

namespace Benchmarks.Peers;

/// <summary>Runs the shapes on Workflow Core, with inline steps, its synchronous runner and no persistence.</summary>
public sealed class WorkflowCoreShapes : IDisposable
{
    private const string Id = "shape";

    private readonly ServiceProvider _services = new ServiceCollection().AddLogging().AddWorkflow().BuildServiceProvider();
    private readonly ISyncWorkflowRunner _runner;

    private WorkflowCoreShapes(Action<IStepBuilder<State, WorkflowCore.Primitives.ActionStepBody>> build)
    {
        _services.GetRequiredService<IWorkflowRegistry>().RegisterWorkflow(new Definition(build));
        _runner = _services.GetRequiredService<ISyncWorkflowRunner>();
    }

    public static WorkflowCoreShapes Chain() =>
        new(last =>
        {
            foreach (Func<long, long> step in ChainSteps())
            {
                last = last.Then(Apply(step));
            }
        });

    public static WorkflowCoreShapes Branching() =>
        new(last =>
        {
            for (int i = 0; i < Rounds; i++)
            {
                last = last.If(state => state.WasEven)
                    .Do(even => even.StartWith(Apply(value => Multiply(value, Factor), updatesParity: false)))
                    .If(state => !state.WasEven)
                    .Do(odd => odd.StartWith(Apply(value => Rotate(value, Turn), updatesParity: false)))
                    .Then(Apply(value => AddRemainder(value, Modulus)));
            }
        });

    public static WorkflowCoreShapes FanOutAndIn() =>
        new(start =>
            start
                .ForEach(_ => Enumerable.Range(0, FanOut).ToList())
                .Do(each => each.StartWith<Fetch>())
                .Then(context => StateOf(context).Value = StateOf(context).Total)
        );

    public async ValueTask<long> RunAsync(long input)
    {
        WorkflowInstance run = await _runner.RunWorkflowSync(Id, 1, new State { Value = input }, null, CancellationToken.None, false);
        return ((State)run.Data).Value;
    }

    public void Dispose() => _services.Dispose();

    private static State StateOf(IStepExecutionContext context) => (State)context.Workflow.Data;

    /// <summary>Wraps a function as a step. One inside a branch leaves the parity alone, or the other branch might run too.</summary>
    private static Action<IStepExecutionContext> Apply(Func<long, long> step, bool updatesParity = true) =>
        context =>
        {
            State state = StateOf(context);
            state.Value = step(state.Value);
            if (updatesParity)
            {
                state.WasEven = IsEven(state.Value);
            }
        };

    /// <summary>The data of one run.</summary>
    public sealed class State
    {
        public long Value { get; set; }

        public long Total { get; set; }

        public bool WasEven { get; set; }
    }

    /// <summary>Fetches one part, and adds it to the total.</summary>
    public sealed class Fetch : StepBodyAsync
    {
        public override async Task<ExecutionResult> RunAsync(IStepExecutionContext context)
        {
            long part = await FetchAsync(StateOf(context).Value, (int)context.Item);
            StateOf(context).Total += part;
            return ExecutionResult.Next();
        }
    }

    /// <summary>A workflow whose first step notes the parity of the input, and whose other steps a function adds.</summary>
    private sealed class Definition(Action<IStepBuilder<State, WorkflowCore.Primitives.ActionStepBody>> build) : IWorkflow<State>
    {
        public string Id => WorkflowCoreShapes.Id;

        public int Version => 1;

        public void Build(IWorkflowBuilder<State> builder) => build(builder.StartWith(Apply(value => value)));
    }
}
