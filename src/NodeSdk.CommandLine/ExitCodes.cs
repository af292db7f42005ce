namespace NodeSdk.CommandLine;

/// <summary>The exit codes of every command.</summary>
internal static class ExitCodes
{
    public const int Completed = 0;
    public const int Failed = 1;

    /// <summary>Bad input, a bad graph, or bad usage.</summary>
    public const int Refused = 2;
    public const int Paused = 3;
    public const int Cancelled = 130;

    public static int Of(RunStatus status) =>
        status switch
        {
            RunStatus.Completed => Completed,
            RunStatus.Failed => Failed,
            RunStatus.Refused => Refused,
            RunStatus.Paused => Paused,
            _ => Cancelled,
        };
}
