using NodeSdk.CompilerServices;

namespace NodeSdk.Hosting;

/// <summary>Reads, formats and waits for times.</summary>
internal static class Times
{
    /// <summary>Returns the current time as the database keeps it, to the millisecond.</summary>
    public static DateTimeOffset Now(this TimeProvider clock) =>
        DateTimeOffset.FromUnixTimeMilliseconds(clock.GetUtcNow().ToUnixTimeMilliseconds());

    public static NodeValue ToJson(this DateTimeOffset? time) => time is { } known ? known.ToJson() : default;

    public static NodeValue ToJson(this DateTimeOffset time) => JsonWriters.WriteDateTime(time.UtcDateTime);

    /// <summary>Waits, and returns false if the token was cancelled.</summary>
    public static async Task<bool> SleepAsync(this TimeProvider clock, TimeSpan time, CancellationToken cancellationToken)
    {
        await Task.Delay(time, clock, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        return !cancellationToken.IsCancellationRequested;
    }

    /// <summary>Waits until a time, or until the token is cancelled.</summary>
    public static async Task SleepUntilAsync(this TimeProvider clock, DateTimeOffset time, CancellationToken cancellationToken)
    {
        double milliseconds = Math.Max(0, Math.Ceiling((time - clock.GetUtcNow()).TotalMilliseconds));
        Task sleep = clock.SleepAsync(TimeSpan.FromMilliseconds(milliseconds), cancellationToken);

        // The clock may have jumped past the time while the timer was being set.
        if (clock.GetUtcNow() < time)
        {
            await sleep;
        }
    }
}
