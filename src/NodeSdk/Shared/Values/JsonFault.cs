namespace NodeSdk.Values;

/// <summary>The reason why text cannot be read as JSON.</summary>
internal enum JsonFault
{
    Encoding,
    Syntax,
    Limit,
}
