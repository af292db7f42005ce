namespace NodeSdk.Values;

/// <summary>Whether a position in JSON text is within a string or a comment.</summary>
internal enum JsonRegion
{
    Outside,
    String,
    StringAfterBackslash,
    AfterSlash,
    LineComment,
    BlockComment,
    BlockCommentAfterStar,
}
