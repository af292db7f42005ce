namespace NodeSdk.AI.Conversations;

/// <summary>The outputs of a node that gives one chat message.</summary>
/// <param name="Message">The message.</param>
internal readonly record struct MessageOutputs(string Message);
