using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>A call that has not finished. Its outputs are stored later, by the scheduler, so that only one thread ever writes slots.</summary>
internal abstract class PendingCall(Task task)
{
    public Task Task => task;

    /// <summary>Call once <see cref="Task"/> has completed, or has been given up on.</summary>
    public StepOutcome Finish()
    {
        try
        {
            return task.IsCompleted
                ? Store()
                : new StepOutcome(new OperationCanceledException("The node ignored its token, and was abandoned."));
        }
        catch (Exception e)
        {
            return new StepOutcome(e);
        }
    }

    protected abstract StepOutcome Store();
}
