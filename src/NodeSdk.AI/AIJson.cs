using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace NodeSdk.AI;

/// <summary>Converts between <see cref="NodeValue"/> and the types of Microsoft.Extensions.AI, without reflection.</summary>
internal static class AIJson
{
    public static JsonElement ToElement(NodeValue value) =>
        JsonElement.Parse(value.ToJsonString(), new JsonDocumentOptions { MaxDepth = NodeValue.MaxDepth });

    /// <summary>Converts the arguments of a call to an object. The result is JSON null if they repeat a name or nest too deeply.</summary>
    public static NodeValue ReadArguments(IDictionary<string, object?>? arguments)
    {
        if (arguments is null)
        {
            return NodeValue.CreateObject();
        }

        try
        {
            return NodeValue.Parse(JsonSerializer.SerializeToUtf8Bytes(arguments, TypeInfoOf<IDictionary<string, object?>>()));
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return NodeValue.Null;
        }
    }

    public static NodeValue WriteMessage(ChatMessage message) =>
        NodeValue.ParseTrusted(JsonSerializer.SerializeToUtf8Bytes(message, TypeInfoOf<ChatMessage>()));

    public static ChatMessage ReadMessage(NodeValue json) => JsonSerializer.Deserialize(json.ToJsonString(), TypeInfoOf<ChatMessage>())!;

    private static JsonTypeInfo<T> TypeInfoOf<T>() => (JsonTypeInfo<T>)AIJsonUtilities.DefaultOptions.GetTypeInfo(typeof(T));
}
