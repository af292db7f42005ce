using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>
/// A call that has not finished. Its outputs are stored later, by the scheduler, so that only one thread ever writes slots.
/// </summary>
internal abstract class PendingCall(Task task)
{
    public Task Task => task;

    /// <summary>
    /// Stores the call's outputs and returns its outcome. Call this once <see cref="Task"/> has completed or has been abandoned.
    /// </summary>
    public StepOutcome Finish()
    {
        try
        {
            if (!task.IsCompleted)
            {
                return new StepOutcome(new OperationCanceledException("The node ignored its token, and was abandoned."));
            }

            return Store();
        }
        catch (Exception e)
        {
            return new StepOutcome(e);
        }
    }

    protected abstract StepOutcome Store();
}
