namespace NodeSdk.Running;

/// <summary>A token that is cancelled when a node's time is up, or when its run is cancelled.</summary>
internal sealed class Deadline : IDisposable
{
    private readonly CancellationTokenSource _timer;
    private readonly CancellationTokenSource _either;

    public Deadline(TimeSpan remaining, TimeProvider clock, CancellationToken runToken)
    {
        _timer = new CancellationTokenSource(remaining > TimeSpan.Zero ? remaining : TimeSpan.Zero, clock);
        _either = CancellationTokenSource.CreateLinkedTokenSource(_timer.Token, runToken);
        Token = _either.Token;
    }

    public CancellationToken Token { get; }

    public bool HasPassed => _timer.IsCancellationRequested;

    /// <summary>Stops the timer, so that the deadline can no longer pass.</summary>
    public void Freeze() => _timer.CancelAfter(Timeout.InfiniteTimeSpan);

    public void Dispose()
    {
        _timer.Dispose();
        _either.Dispose();
    }
}
