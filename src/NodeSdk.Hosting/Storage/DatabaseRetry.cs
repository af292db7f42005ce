namespace NodeSdk.Hosting.Storage;

/// <summary>Repeats a node's write while the database is full or locked, as the host does with the writes of the run itself.</summary>
internal static class DatabaseRetry
{
    /// <summary>Tries the write until the database accepts it. If the token cannot be cancelled, it tries only once.</summary>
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
