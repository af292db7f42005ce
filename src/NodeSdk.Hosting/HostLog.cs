namespace NodeSdk.Hosting;

/// <summary>Writes every message that the host logs.</summary>
internal sealed partial class HostLog(ILoggerFactory factory)
{
    private readonly ILogger _logger = factory.CreateLogger("NodeSdk.Hosting");

    [LoggerMessage(1, LogLevel.Information, "Workflow '{Workflow}' is active at revision {Revision}.")]
    public partial void Activated(string workflow, int revision);

    [LoggerMessage(2, LogLevel.Error, "Workflow '{Workflow}': {Problem}")]
    public partial void WorkflowHasProblem(string workflow, string problem);

    [LoggerMessage(3, LogLevel.Error, "The trigger '{Trigger}' of workflow '{Workflow}' failed: {Problem}")]
    public partial void TriggerFailed(string workflow, string trigger, string problem);

    [LoggerMessage(4, LogLevel.Error, "{Work} failed, and will be tried again: {Problem}")]
    public partial void WillRetry(string work, string problem);

    // Fate is the released name of this structured property, which log queries may depend on.
    [LoggerMessage(5, LogLevel.Warning, "Run {Run} of workflow '{Workflow}' {Fate}: {Problem}")]
    private partial void RunFailed(string run, string workflow, string fate, string problem);

    [LoggerMessage(6, LogLevel.Error, "'{Name}' cannot be decrypted, so workflows do not see it. Restore the keys, or set it again.")]
    public partial void CannotDecrypt(string name);

    [LoggerMessage(7, LogLevel.Error, "A watcher of the variable '{Name}' threw.")]
    public partial void WatcherFailed(string name, Exception exception);

    [LoggerMessage(8, LogLevel.Information, "Extension '{Extension}' is active at version {Version}.")]
    public partial void ExtensionActivated(string extension, string version);

    [LoggerMessage(9, LogLevel.Error, "Extension '{Extension}': {Problem}")]
    public partial void ExtensionFailed(string extension, string problem);

    /// <summary>Logs the error of a run that has failed or will be tried again. Does nothing if the run has no error.</summary>
    public void ReportError(WorkflowRun run)
    {
        if (run.Error is { } error)
        {
            RunFailed(run.Id, run.WorkflowId, run.IsFinished ? "failed" : "will be tried again", Wording.OneLine(error.ToString()));
        }
    }

    /// <summary>Does background work, which has no caller to throw to. If the work fails, logs that and returns false.</summary>
    public async Task<bool> TryAsync(string work, Func<Task> action)
    {
        try
        {
            await action();
            return true;
        }
        catch (Exception e) when (e is not ObjectDisposedException)
        {
            WillRetry(work, e.Message);
            return false;
        }
    }
}
