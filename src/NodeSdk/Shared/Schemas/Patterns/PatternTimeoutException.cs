namespace NodeSdk.Schemas;

/// <summary>
/// Thrown when a match takes too long. It ends the whole check, so that a list of hostile strings costs one timeout rather than one each.
/// </summary>
internal sealed class PatternTimeoutException(string problem) : Exception(problem);
