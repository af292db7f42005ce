using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using NodeSdk.Schemas;

namespace NodeSdk.CompilerServices;

/// <summary>The base of the state of a whole run of a generated graph, with typed inputs and outputs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StaticRun<TInputs, TOutputs> : StaticRun
    where TInputs : struct
    where TOutputs : struct
{
    private TInputs _typedInputs;

    /// <summary>Creates the state for runs of <paramref name="graph"/>.</summary>
    protected StaticRun(StaticGraph graph)
        : base(graph) { }

    /// <summary>The inputs of this run.</summary>
    protected ref readonly TInputs Given => ref _typedInputs;

    /// <summary>Whether any node receives all the run's inputs as one JSON object.</summary>
    protected virtual bool SharesInputs => false;

    /// <summary>Runs a graph. It is not an async method, so that a run that never waits allocates nothing.</summary>
    [SuppressMessage("Design", "CA1000", Justification = "Only generated code calls it.")]
    public static ValueTask<RunResult<TOutputs>> RunAsync(
        StaticGraph graph,
        TInputs inputs,
        RunOptions? options,
        CancellationToken cancellationToken
    )
    {
        var run = (StaticRun<TInputs, TOutputs>)graph.Rent();
        run._typedInputs = inputs;
        run.Begin(options, null, cancellationToken);
        ValueTask<RunStatus> status = run.RunSteps(run.CheckInputs());
        return status.IsCompletedSuccessfully ? new(run.Finish(status.Result)) : run.FinishAsync(status);
    }

    /// <summary>Checks the inputs quickly. If it returns false, they are checked against their schemas, which decide.</summary>
    protected abstract bool AreInputsValid();

    /// <summary>Copies into slots those inputs that a node reads from a slot.</summary>
    protected abstract void StoreInputs();

    /// <summary>Returns an input as JSON, or null if it is absent.</summary>
    protected abstract NodeValue? GetInput(int input);

    /// <summary>Returns the outputs of a run that completed.</summary>
    protected abstract TOutputs GetOutputs();

    /// <summary>Checks an input against its whole schema.</summary>
    protected bool IsValidInput(int input) =>
        GetInput(input) is not { } value || SchemaValidator.Explain(Shared.Inputs[input].Schema, value, "", Graph.Limits).Length == 0;

    private protected override NodeValue CopyInputs() => SharesInputs ? ReadInputs().ToNodeValue() : NodeValue.CreateObject();

    private Running.RunInputs ReadInputs()
    {
        Inputs.Clear();
        for (int i = 0; i < Shared.Inputs.Count; i++)
        {
            if (GetInput(i) is { } value)
            {
                Inputs.Set(Shared.Inputs[i].Name, value);
            }
        }

        return Inputs;
    }

    private NodeError? CheckInputs()
    {
        try
        {
            StoreInputs();
            return AreInputsValid() ? null : ReadInputs().CopyTo(new Slot[Shared.Inputs.Count], isNested: true);
        }
        catch (Exception e)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, $"An input cannot be written as JSON. {e.Message}") { Exception = e };
        }
    }

    private RunResult<TOutputs> Finish(RunStatus status)
    {
        RunResult<TOutputs> result;
        try
        {
            result = new(status, status == RunStatus.Completed ? GetOutputs() : default, Error);
        }
        catch (Exception e)
        {
            result = new(RunStatus.Failed, default, RunResult.UnwritableOutputError(e));
        }

        if (RuntimeHelpers.IsReferenceOrContainsReferences<TInputs>())
        {
            _typedInputs = default;
        }

        Release();
        return result;
    }

    private async ValueTask<RunResult<TOutputs>> FinishAsync(ValueTask<RunStatus> status) => Finish(await status.ConfigureAwait(false));
}
