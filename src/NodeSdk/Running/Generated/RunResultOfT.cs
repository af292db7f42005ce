namespace NodeSdk;

/// <summary>The result of one run of a generated graph.</summary>
/// <typeparam name="TOutputs">The graph's outputs.</typeparam>
public readonly struct RunResult<TOutputs>
{
    internal RunResult(RunStatus status, TOutputs outputs, NodeError? error)
    {
        Status = status;
        Outputs = outputs;
        Error = error;
    }

    /// <summary>How the run ended.</summary>
    public RunStatus Status { get; }

    /// <summary>The outputs. They hold only defaults unless the run completed.</summary>
    public TOutputs Outputs { get; }

    /// <summary>Why the run failed or was refused; null if it did neither.</summary>
    public NodeError? Error { get; }

    /// <summary>The status, and the error or the outputs.</summary>
    public override string ToString() => $"{RunResult.NameOf(Status)}: {(object?)Error ?? Outputs}";
}
