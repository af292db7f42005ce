using System.Diagnostics.CodeAnalysis;

namespace NodeSdk;

/// <summary>What a node returns: its outputs, an error, a pause or a stop. Each converts to it implicitly.</summary>
/// <typeparam name="T">The node's record of outputs.</typeparam>
public readonly struct NodeResult<T>
{
    private readonly T _outputs;

    private NodeResult(T outputs, object? interruption)
    {
        _outputs = outputs;
        Interruption = interruption;
    }

    /// <summary>The error, if the node failed.</summary>
    public NodeError? Error => Interruption as NodeError ?? (Interruption as NodeInterruption)?.Error;

    /// <summary>Whatever the node returned in place of outputs.</summary>
    internal object? Interruption { get; }

    /// <summary>Converts outputs to a successful result.</summary>
    public static implicit operator NodeResult<T>(T outputs) => new(outputs, null);

    /// <summary>Converts an error to a failed result.</summary>
    public static implicit operator NodeResult<T>(NodeError error) =>
        new(default!, error ?? throw new ArgumentNullException(nameof(error)));

    /// <summary>Converts a pause, a stop or the early end of a nested graph to a result.</summary>
    public static implicit operator NodeResult<T>(NodeInterruption interruption) =>
        new(default!, interruption ?? throw new ArgumentNullException(nameof(interruption)));

    /// <summary>Gets the outputs, and returns whether the node succeeded.</summary>
    public bool TryGetOutputs([MaybeNullWhen(false)] out T outputs)
    {
        outputs = _outputs;
        return Interruption is null;
    }
}
