using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Nodes.Flow;

/// <summary>Waits, and then passes its value on.</summary>
[NodeProcessor("core:delay", NodeCategory.Logic)]
internal sealed class Delay : IAsyncNode<Delay.Parameters, Delay.Outputs>
{
    /// <param name="Milliseconds">How long to wait.</param>
    /// <param name="Value">A value to pass on.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable, Range(0, int.MaxValue)] int Milliseconds,
        [Connectable, Configurable] NodeValue Value = default
    );

    /// <param name="Value">The value.</param>
    public readonly record struct Outputs(NodeValue Value);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        DateTimeOffset now = context.TimeProvider.GetUtcNow();
        DateTimeOffset end = context.PausedUntil ?? now.AddMilliseconds(p.Milliseconds);
        TimeSpan remaining = end - now;
        if (remaining > context.LongestWait)
        {
            return NodeResult.PauseUntil(end);
        }

        TimeSpan wait = remaining > TimeSpan.Zero ? remaining : TimeSpan.Zero;
        await Task.Delay(wait, context.TimeProvider, context.CancellationToken).ConfigureAwait(false);
        return new Outputs(p.Value);
    }
}
