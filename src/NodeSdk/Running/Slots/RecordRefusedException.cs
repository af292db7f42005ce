namespace NodeSdk.CompilerServices;

/// <summary>A record's constructor or setter threw while a value was read. That counts against the value, not the node.</summary>
internal sealed class RecordRefusedException(Exception cause) : Exception(cause.Message, cause);
