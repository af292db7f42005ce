using System.ComponentModel;
using NodeSdk.Running;

namespace NodeSdk.CompilerServices;

/// <summary>How one call of a node ended, or that it is still in flight.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct StepOutcome
{
    private static readonly object RejectedMarker = new();
    private static readonly object SkippedMarker = new();

    internal StepOutcome(object? interruption) => Interruption = interruption;

    /// <summary>The node completed, and its outputs are stored.</summary>
    public static StepOutcome Completed => default;

    /// <summary>The parameters did not bind, so the node was not called.</summary>
    public static StepOutcome Rejected => new(RejectedMarker);

    /// <summary>Whether the run can go straight on.</summary>
    public bool IsCompleted => Interruption is null;

    internal static StepOutcome Skipped => new(SkippedMarker);

    /// <summary>
    /// Null on success. Otherwise an error, an exception, a pause or stop, a <see cref="PendingCall"/>, or the marker of a rejected or
    /// skipped call.
    /// </summary>
    internal object? Interruption { get; }

    internal bool IsRejected => Interruption == RejectedMarker || Interruption is RecordRefusedException;

    internal bool IsSkipped => Interruption == SkippedMarker;

    /// <summary>Returns the outcome for a node's result. The caller stores any outputs.</summary>
    public static StepOutcome From<T>(NodeResult<T> result) => new(result.Interruption);

    /// <summary>Returns the outcome of a node that could not be called.</summary>
    public static StepOutcome Failed(NodeError error) => new(error);

    /// <summary>
    /// Returns the outcome of a call that is still in flight. When the call finishes, the scheduler passes its result to
    /// <paramref name="store"/>, on the run's own logical thread.
    /// </summary>
    public static StepOutcome Await<T>(ValueTask<NodeResult<T>> call, Func<NodeResult<T>, StepOutcome> store) =>
        new(new Pending<T>(call.AsTask(), store));

    private sealed class Pending<T>(Task<NodeResult<T>> task, Func<NodeResult<T>, StepOutcome> store) : PendingCall(task)
    {
        protected override StepOutcome Store() => store(((Task<NodeResult<T>>)Task).GetAwaiter().GetResult());
    }
}
