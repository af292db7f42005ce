namespace NodeSdk.Hosting.Storage;

internal static class DatabaseRetry
{
    /// <summary>For a node's write: like the run's own, it waits for a database that is full or locked. With no token to end the wait, it does not.</summary>
    public static async Task<T> UntilAvailableAsync<T>(Func<Task<T>> write, CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                return await write();
            }
            catch (WorkflowException e) when (e.Fault == WorkflowFault.Unavailable && cancellationToken.CanBeCanceled)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellationToken);
            }
        }
    }
}
