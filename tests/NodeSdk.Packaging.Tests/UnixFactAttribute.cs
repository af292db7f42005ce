namespace NodeSdk.Packaging.Tests;

/// <summary>A test that is skipped on Windows, because it needs a POSIX shell or signals.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = SkipOnWindows;

    public static string? SkipOnWindows => OperatingSystem.IsWindows() ? "Needs a POSIX shell or signals." : null;
}
