using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>What the <see cref="Scheduler"/> asks of the nodes of a pass, by their indexes. A plan and generated code each provide it.</summary>
internal interface ISteps
{
    /// <summary>Takes a step's outcome from the snapshot being resumed. False if it must run.</summary>
    bool TryRestore(int step);

    /// <summary>Calls a step once, or finds that it is skipped.</summary>
    StepOutcome Call(int step);

    /// <summary>The error that a finished call amounts to, or null if it has none.</summary>
    NodeError? Judge(int step, StepOutcome outcome);

    /// <summary>What the hooks make of a step's last error. Null if they have it complete after all.</summary>
    NodeError? Review(int step, NodeError error);

    void Complete(int step);

    /// <summary>False if no edge takes the error, so that the step has no outcome to keep.</summary>
    bool Fail(int step, NodeError error);

    /// <summary>Makes every edge from a step dead.</summary>
    void Skip(int step);
}
