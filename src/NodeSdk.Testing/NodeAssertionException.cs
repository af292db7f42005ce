namespace NodeSdk.Testing;

/// <summary>
/// Thrown when an assertion on a <see cref="TestRun"/> fails. Every test framework reports an exception as a failed test.
/// </summary>
public sealed class NodeAssertionException : Exception
{
    internal NodeAssertionException(string message, Exception? cause)
        : base(message, cause) { }
}
