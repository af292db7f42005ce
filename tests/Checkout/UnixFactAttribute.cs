namespace NodeSdk;

/// <summary>A test that is skipped on Windows, because it needs a POSIX shell, signals or symbolic links.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = SkipOnWindows;

    public static string? SkipOnWindows => OperatingSystem.IsWindows() ? "Needs a POSIX shell, signals or symbolic links." : null;
}
