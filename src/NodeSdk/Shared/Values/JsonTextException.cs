namespace NodeSdk.Values;

/// <summary>
/// Thrown for text that cannot be read as JSON. The message leaves the position out, so that each caller can show it in its own way.
/// </summary>
internal sealed class JsonTextException(JsonFault fault, string message, TextPosition position) : Exception(message)
{
    public JsonFault Fault => fault;

    public TextPosition Position => position;
}
