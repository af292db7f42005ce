using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace NodeSdk.AI;

/// <summary>Converts between <see cref="NodeValue"/> and the types of Microsoft.Extensions.AI, without reflection.</summary>
internal static class AIJson
{
    public static JsonElement ToElement(NodeValue value) =>
        JsonElement.Parse(value.ToJsonString(), new JsonDocumentOptions { MaxDepth = NodeValue.DepthCeiling });

    /// <summary>JSON null if they repeat a name or nest too deeply.</summary>
    public static NodeValue ReadArguments(IDictionary<string, object?>? arguments)
    {
        try
        {
            return arguments is null
                ? NodeValue.CreateObject()
                : NodeValue.Parse(JsonSerializer.SerializeToUtf8Bytes(arguments, TypeOf<IDictionary<string, object?>>()));
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return default;
        }
    }

    public static NodeValue Write(ChatMessage message) =>
        NodeValue.ParseTrusted(JsonSerializer.SerializeToUtf8Bytes(message, TypeOf<ChatMessage>()));

    public static ChatMessage ReadMessage(NodeValue json) => JsonSerializer.Deserialize(json.ToJsonString(), TypeOf<ChatMessage>())!;

    private static JsonTypeInfo<T> TypeOf<T>() => (JsonTypeInfo<T>)AIJsonUtilities.DefaultOptions.GetTypeInfo(typeof(T));
}
