using NodeSdk.Values;

namespace NodeSdk;

/// <summary>Why a node, or a run, did not succeed.</summary>
public sealed record NodeError
{
    /// <summary>Describes a failure.</summary>
    /// <param name="code">A constant of <see cref="NodeErrorCode"/>, or a code of the node's own.</param>
    /// <param name="message">What went wrong, for a person to read.</param>
    /// <param name="retryable">Whether another attempt may succeed. The default follows from the code.</param>
    /// <param name="details">Anything that a node on the error edge could use.</param>
    public NodeError(string code, string message, bool? retryable = null, NodeValue details = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(code);
        ArgumentNullException.ThrowIfNull(message);
        Code = code;
        Message = message;
        Retryable = retryable ?? IsRetryableByDefault(code);
        Details = details;
    }

    /// <summary>The kind of failure.</summary>
    public string Code { get; }

    /// <summary>What went wrong, for a person to read.</summary>
    public string Message { get; internal init; }

    /// <summary>Whether the node's retry policy applies.</summary>
    public bool Retryable { get; }

    /// <summary>More about the failure, or JSON <c>null</c>.</summary>
    public NodeValue Details
    {
        get;
        init => field = value.ToPlain();
    }

    /// <summary>The exception behind the failure. It stays in this process: no edge or result carries it.</summary>
    public Exception? Exception { get; init; }

    /// <summary>The minimum time to wait before another attempt, such as a service asks for with Retry-After.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>The id of the node that failed, which the runtime fills in. Null if the run was refused.</summary>
    public string? NodeId { get; internal init; }

    /// <summary>Whether the message already says where in a nested graph it arose.</summary>
    internal bool HasPath { get; init; }

    /// <summary>Returns the error as an error edge carries it: <c>{ code, message, nodeId, retryable, details? }</c>.</summary>
    public NodeValue ToNodeValue()
    {
        ObjectBuilder error = new()
        {
            { "code", Code },
            { "message", Message },
            { "nodeId", NodeId },
            { "retryable", Retryable },
        };
        error.AddUnlessNull("details", Details);
        return error.Build();
    }

    /// <inheritdoc/>
    public override string ToString() => NodeId is null ? $"{Code}: {Message}" : $"{Code} in node '{NodeId}': {Message}";

    private static bool IsRetryableByDefault(string code) =>
        code is NodeErrorCode.OPERATION_FAILED or NodeErrorCode.CONNECTION_FAILED or NodeErrorCode.TIMEOUT or NodeErrorCode.RATE_LIMITED;
}
