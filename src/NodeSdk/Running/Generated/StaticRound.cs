using System.ComponentModel;
using NodeSdk.Nesting;
using NodeSdk.Planning;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>A pass through a nested graph, whose inputs and outputs are JSON.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StaticRound : StaticRun
{
    /// <summary>Starts the state of a pass.</summary>
    protected StaticRound(StaticGraph graph)
        : base(graph) { }

    internal async ValueTask<SubgraphResult> RunAsync(Round round, NodeValue inputs, string[] outputs, CancellationToken cancellationToken)
    {
        try
        {
            Begin(round, cancellationToken);
            Inputs.SetWanted(inputs);
            RunStatus status = await RunSteps(Inputs.CopyTo(Slots.AsSpan(GraphLayout.FirstInputSlot), isNested: true))
                .ConfigureAwait(false);
            return status == RunStatus.Completed && !IsStopped
                ? new SubgraphResult(CopyOutputs(outputs))
                : SubgraphResult.Interrupted(round, status, Error);
        }
        catch (Exception e)
        {
            return SubgraphResult.Interrupted(round, RunStatus.Failed, RunResult.Unwritable(e));
        }
        finally
        {
            Inputs.Clear();
            Forget();
            Release();
        }
    }

    /// <summary>An output as JSON, or null if it has no value.</summary>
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
