namespace NodeSdk.Checking;

/// <summary>Says how often a node is tried, how long to wait between attempts, and how long each may take.</summary>
internal sealed record CallPolicy(int MaxAttempts, int DelayMs, bool IsExponential, int? TimeoutMs)
{
    public static readonly CallPolicy Once = new(1, 0, false, null);

    /// <summary>Returns the wait after a failed attempt: the policy's own delay, or <paramref name="atLeast"/> if that is longer.</summary>
    public TimeSpan DelayAfter(int attempt, TimeSpan? atLeast)
    {
        double ownMs = IsExponential ? DelayMs * Math.Pow(2, Math.Min(attempt - 1, 32)) : DelayMs;
        double delayMs = Math.Max(ownMs, atLeast?.TotalMilliseconds ?? 0);
        return TimeSpan.FromMilliseconds(Math.Min(delayMs, int.MaxValue));
    }
}
