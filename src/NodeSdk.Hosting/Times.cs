using NodeSdk.CompilerServices;

namespace NodeSdk.Hosting;

internal static class Times
{
    /// <summary>The time as the database keeps it, to the millisecond.</summary>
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

    /// <summary>Waits until a time, or until the token is cancelled. The clock is read again once the timer is set, in case it has jumped.</summary>
    public static async Task SleepUntilAsync(this TimeProvider clock, DateTimeOffset time, CancellationToken cancellationToken)
    {
        DateTimeOffset now = clock.GetUtcNow();
        Task sleep = clock.SleepAsync(
            TimeSpan.FromMilliseconds(Math.Max(0, Math.Ceiling((time - now).TotalMilliseconds))),
            cancellationToken
        );
        await (clock.GetUtcNow() < time ? sleep : Task.CompletedTask);
    }
}
