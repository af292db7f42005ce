namespace NodeSdk.Values;

/// <summary>Text that cannot be read as JSON. The message leaves the place out, so that each caller can show it its own way.</summary>
internal sealed class JsonTextException(JsonFault fault, string message, TextPosition position) : Exception(message)
{
    public JsonFault Fault => fault;

    public TextPosition Position => position;
}

internal enum JsonFault
{
    Encoding,
    Syntax,
    Limit,
}
