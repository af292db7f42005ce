using Microsoft.Extensions.Logging;

namespace NodeSdk.Testing;

/// <summary>One entry that a node logged.</summary>
/// <param name="Level">Its level.</param>
/// <param name="Message">Its text, with the arguments filled in.</param>
/// <param name="Exception">The exception logged with it.</param>
public sealed record LogEntry(LogLevel Level, string Message, Exception? Exception);
