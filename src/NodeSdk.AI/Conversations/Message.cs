namespace NodeSdk.AI.Conversations;

/// <summary>One turn of a conversation.</summary>
internal sealed record Message(MessageRole Role, string Content);

/// <summary>Who wrote a <see cref="Message"/>.</summary>
internal enum MessageRole
{
    User,
    Assistant,
}
