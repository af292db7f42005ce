using System.ComponentModel;
using NodeSdk.Nesting;
using NodeSdk.Planning;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>The base of the state of one round of a generated graph that is nested in another. Its inputs and outputs are JSON.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StaticRound : StaticRun
{
    /// <summary>Creates the state for the rounds of <paramref name="graph"/>.</summary>
    protected StaticRound(StaticGraph graph)
        : base(graph) { }

    internal async ValueTask<SubgraphResult> RunAsync(Round round, NodeValue inputs, string[] outputs, CancellationToken cancellationToken)
    {
        try
        {
            Begin(round, cancellationToken);
            Inputs.SetDeclared(inputs);
            NodeError? refusal = Inputs.CopyTo(Slots.AsSpan(GraphLayout.FirstInputSlot), isNested: true);
            RunStatus status = await RunSteps(refusal).ConfigureAwait(false);
            if (status == RunStatus.Completed && !IsStopped)
            {
                return new SubgraphResult(CopyOutputs(outputs));
            }

            return SubgraphResult.Interrupted(round, status, Error);
        }
        catch (Exception e)
        {
            return SubgraphResult.Interrupted(round, RunStatus.Failed, RunResult.UnwritableOutputError(e));
        }
        finally
        {
            Inputs.Clear();
            Reset();
            Release();
        }
    }

    /// <summary>Returns an output as JSON, or null if it has no value.</summary>
    protected abstract NodeValue? GetOutput(int output);

    private protected override NodeValue CopyInputs() => Inputs.ToNodeValue();

    private NodeValue CopyOutputs(string[] names)
    {
        var outputs = new ObjectBuilder();
        for (int i = 0; i < names.Length; i++)
        {
            if (GetOutput(i) is { } value)
            {
                outputs.Add(names[i], value);
            }
        }

        return outputs.Build();
    }
}
