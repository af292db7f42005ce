using System.Text.Json;
using NodeSdk.AI.Models;

namespace NodeSdk.AI.Agents;

/// <summary>
/// One response of an agent's model, read from the JSON that a snapshot keeps. That holds the whole message, since some providers must be
/// given back their reasoning.
/// </summary>
internal sealed class ModelTurn(NodeValue json)
{
    public ChatMessage Message { get; } = AIJson.ReadMessage(json["message"]);

    /// <summary>The tools that the model wants called. A turn with none is the final answer.</summary>
    public ToolCall[] Calls { get; } = [.. json["calls"].Items.Select(ReadCall)];

    public Usage Usage { get; } = Usage.Of(json["inputTokens"].GetLong(), json["outputTokens"].GetLong());

    /// <summary>The final answer as a value, if the agent has a schema.</summary>
    public Optional<NodeValue> Data => json.TryGet("data", out NodeValue data) ? Optional.Of(data) : default;

    /// <summary>
    /// Writes a response as the JSON of a turn. A final answer that is cut off or does not fit the schema throws, so that it is not kept
    /// and a retry asks again.
    /// </summary>
    public static NodeValue Write(ChatResponse response, AnswerSchema? schema, GraphLimits limits)
    {
        bool wasCutOff = response.FinishReason == ChatFinishReason.Length;
        AIContent[] contents = [.. response.Messages.SelectMany(message => message.Contents).Where(content => content is not UsageContent)];
        List<NodeValue> calls = [];
        foreach (FunctionCallContent call in contents.OfType<FunctionCallContent>())
        {
            NodeValue arguments = ReadArguments(call, wasCutOff);
            calls.Add(NodeValue.CreateObject(("id", call.CallId), ("name", call.Name), ("arguments", arguments)));

            // The message goes back to the provider, where its arguments must be an object, whatever the model wrote.
            if (arguments.Members is [])
            {
                call.Arguments = new Dictionary<string, object?>();
            }
        }

        bool isFinal = calls.Count == 0;
        if (isFinal && wasCutOff)
        {
            throw ProviderErrors.CutOff();
        }

        var usage = Usage.Of(response.Usage);
        NodeValue turn = NodeValue.CreateObject(
            ("message", AIJson.WriteMessage(new ChatMessage(ChatRole.Assistant, contents))),
            ("calls", NodeValue.CreateArray(calls)),
            ("inputTokens", usage.InputTokens),
            ("outputTokens", usage.OutputTokens)
        );
        return isFinal && schema is not null ? turn.With("data", schema.Read(response.Text, wasCutOff, limits)) : turn;
    }

    private static ToolCall ReadCall(NodeValue call) => new(call["id"].GetString(), call["name"].GetString(), call["arguments"]);

    /// <summary>Returns the arguments of a call, or JSON null if they are malformed.</summary>
    private static NodeValue ReadArguments(FunctionCallContent call, bool wasCutOff)
    {
        // Some providers write no arguments as a blank text, and not as {}. In a response that was cut off, they may just be missing.
        bool isWellFormed = call.Exception is null || (HasBlankArguments(call) && !wasCutOff);
        return isWellFormed ? AIJson.ReadArguments(call.Arguments) : NodeValue.Null;
    }

    /// <summary>Tells whether the client could not parse a call's arguments because their text was blank.</summary>
    /// <remarks>
    /// Only the exception's message shows this. <see cref="FunctionCallContent"/> has no member for the text that was parsed, and a
    /// <see cref="JsonException"/> has no code: its position is the same for an empty text and for one whose first character is wrong.
    /// </remarks>
    private static bool HasBlankArguments(FunctionCallContent call) =>
        call.Exception?.GetBaseException() is JsonException exception
        && exception.Message.StartsWith("The input does not contain any JSON tokens", StringComparison.Ordinal);
}
