namespace NodeSdk.Testing;

/// <summary>An assertion on a <see cref="TestRun"/> failed. Every test framework reports an exception as a failure.</summary>
public sealed class NodeAssertionException : Exception
{
    internal NodeAssertionException(string message, Exception? cause)
        : base(message, cause) { }
}
