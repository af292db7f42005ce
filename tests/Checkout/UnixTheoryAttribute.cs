namespace NodeSdk;

/// <summary>A theory that is skipped on Windows, because it needs a POSIX shell, signals or symbolic links.</summary>
internal sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute() => Skip = UnixFactAttribute.SkipOnWindows;
}
