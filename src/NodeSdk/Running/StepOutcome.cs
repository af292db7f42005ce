using System.ComponentModel;
using NodeSdk.Running;

namespace NodeSdk.CompilerServices;

/// <summary>How one call of a <see cref="NodeStep"/> ended.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct StepOutcome
{
    private static readonly object RejectedMark = new();
    private static readonly object SkippedMark = new();

    internal StepOutcome(object? interruption) => Interruption = interruption;

    /// <summary>The outputs are stored.</summary>
    public static StepOutcome Completed => default;

    /// <summary>The parameters did not bind, so the node was not called.</summary>
    public static StepOutcome Rejected => new(RejectedMark);

    /// <summary>Whether the run can go straight on.</summary>
    public bool IsCompleted => Interruption is null;

    internal static StepOutcome Skipped => new(SkippedMark);

    /// <summary>Null on success; otherwise an error, an exception, a call still in flight, or one of the marks.</summary>
    internal object? Interruption { get; }

    internal bool IsRejected => Interruption == RejectedMark || Interruption is RecordRefusedException;

    internal bool IsSkipped => Interruption == SkippedMark;

    /// <summary>The node returned something other than outputs.</summary>
    public static StepOutcome From<T>(NodeResult<T> result) => new(result.Interruption);

    /// <summary>The node could not be called.</summary>
    public static StepOutcome Failed(NodeError error) => new(error);

    /// <summary>The call is in flight. The run gives its result to <paramref name="store"/>, on the run's own logical thread.</summary>
    public static StepOutcome Await<T>(ValueTask<NodeResult<T>> call, Func<NodeResult<T>, StepOutcome> store) =>
        new(new Pending<T>(call.AsTask(), store));

    private sealed class Pending<T>(Task<NodeResult<T>> task, Func<NodeResult<T>, StepOutcome> store) : PendingCall(task)
    {
        protected override StepOutcome Store() => store(((Task<NodeResult<T>>)Task).GetAwaiter().GetResult());
    }
}
