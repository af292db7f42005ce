using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>
/// The operations that the <see cref="Scheduler"/> needs on the nodes of a pass, by their indexes. Loaded and generated graphs each
/// implement it.
/// </summary>
internal interface ISteps
{
    /// <summary>Takes a step's outcome from the snapshot that is being resumed. Returns false if the step must run.</summary>
    bool TryRestore(int step);

    /// <summary>Calls a step once, or finds that it is skipped.</summary>
    StepOutcome Call(int step);

    /// <summary>Returns the error of a finished call, or null if it has none.</summary>
    NodeError? ErrorOf(int step, StepOutcome outcome);

    /// <summary>
    /// Passes a step's final error to the error hook. Returns the error to go on with, or null if the hook suppressed it.
    /// </summary>
    NodeError? ApplyErrorHook(int step, NodeError error);

    /// <summary>Records that a step has completed.</summary>
    void Complete(int step);

    /// <summary>
    /// Records that a step has failed. Returns false if no error edge takes the error, and the step then has no outcome to keep.
    /// </summary>
    bool Fail(int step, NodeError error);

    /// <summary>Makes every edge from a step dead.</summary>
    void Skip(int step);
}
