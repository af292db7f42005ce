using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.Nesting;

/// <summary>A nested graph within a loaded graph. Each round runs its plan in a frame from a pool.</summary>
internal sealed class LoadedSubgraph(NodeValue config, Plan plan) : Subgraph
{
    private readonly FramePool _frames = new(plan);

    internal override NodeValue Config => config;

    private protected override async ValueTask<SubgraphResult> RunRoundAsync(
        Round round,
        RoundLog log,
        NodeValue inputs,
        CancellationToken cancellationToken
    )
    {
        RunFrame frame = _frames.Rent();
        frame.Inputs.SetDeclared(inputs);
        RunStatus status = await frame.RunAsync(round, cancellationToken).ConfigureAwait(false);
        try
        {
            if (status == RunStatus.Completed && !frame.IsStopped)
            {
                return new SubgraphResult(frame.CopyValues(frame.CreateHandle(RunState.GraphOutputs), 0));
            }

            log.AddUnfinished(FrameJournal.Capture(frame));
            return SubgraphResult.Interrupted(round, status, frame.Error);
        }
        catch (Exception e)
        {
            return SubgraphResult.Interrupted(round, RunStatus.Failed, frame.Error ?? RunResult.UnwritableOutputError(e));
        }
        finally
        {
            _frames.Return(frame);
        }
    }
}
