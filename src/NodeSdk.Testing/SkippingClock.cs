using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace NodeSdk.Testing;

/// <summary>
/// A fake clock that can jump to the end of each delay that is started on it. It never jumps ahead for a timeout alone, since that would
/// fail a node that is doing real work.
/// </summary>
internal sealed class SkippingClock : FakeTimeProvider
{
    private readonly Channel<DateTimeOffset> _delayEnds = Channel.CreateUnboundedPrioritized<DateTimeOffset>();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        DateTimeOffset now = GetUtcNow();
        ITimer timer = base.CreateTimer(callback, state, dueTime, period);
        if (dueTime > TimeSpan.Zero && state is not CancellationTokenSource)
        {
            _delayEnds.Writer.TryWrite(now + dueTime);
        }

        return timer;
    }

    /// <summary>Moves the clock to the end of each delay in turn, until <paramref name="work"/> completes.</summary>
    public async Task<T> SkipDelaysUntilAsync<T>(Task<T> work)
    {
        // Leave the test's synchronization context, so that the code after a delay runs before the clock moves again.
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        while (await Task.WhenAny(work, _delayEnds.Reader.WaitToReadAsync().AsTask()).ConfigureAwait(false) != work)
        {
            if (_delayEnds.Reader.TryRead(out DateTimeOffset end) && end > GetUtcNow())
            {
                SetUtcNow(end);
            }
        }

        while (_delayEnds.Reader.TryRead(out _))
        {
            // The delays that are left were cancelled, and must not move the clock in a later run.
        }

        return await work.ConfigureAwait(false);
    }
}
