namespace NodeSdk.CompilerServices;

/// <summary>
/// Wraps what a record's constructor or setter threw while a value was read. It is reported as an invalid value, not as a failure of the
/// node.
/// </summary>
internal sealed class RecordRefusedException(Exception cause) : Exception(cause.Message, cause);
