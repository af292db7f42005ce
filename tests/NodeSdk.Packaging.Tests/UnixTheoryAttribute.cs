namespace NodeSdk.Packaging.Tests;

/// <summary>A theory that is skipped on Windows, because it needs a POSIX shell or signals.</summary>
internal sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute() => Skip = UnixFactAttribute.SkipOnWindows;
}
