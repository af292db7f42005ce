namespace NodeSdk;

/// <summary>How a run of a graph that was compiled at build time ended.</summary>
/// <typeparam name="TOutputs">The graph's outputs.</typeparam>
public readonly struct RunResult<TOutputs>
{
    internal RunResult(RunStatus status, TOutputs outputs, NodeError? error) => (Status, Outputs, Error) = (status, outputs, error);

    /// <summary>How it ended.</summary>
    public RunStatus Status { get; }

    /// <summary>The outputs. They hold only defaults unless the run completed.</summary>
    public TOutputs Outputs { get; }

    /// <summary>Why the run failed or was refused.</summary>
    public NodeError? Error { get; }

    /// <summary>The status, and the error or the outputs.</summary>
    public override string ToString() => $"{RunResult.NameOf(Status)}: {(object?)Error ?? Outputs}";
}
