namespace Notify;

/// <summary>A message for an audience. If it is sent again, it has the same key, by which a receiver can recognise the repeat.</summary>
public sealed record Notice(string Audience, string Subject, string Text, string Key);
