using System.Text.Json;
using NodeSdk.AI.Models;

namespace NodeSdk.AI.Agents;

/// <summary>A call that a model asks for. The arguments are JSON null if they were malformed.</summary>
internal sealed record ToolCall(string Id, string Name, NodeValue Arguments);

/// <summary>One answer of an agent's model, as a snapshot keeps it. The whole message is kept, since some providers must be given back their reasoning.</summary>
internal sealed class ModelTurn(NodeValue json)
{
    public ChatMessage Message { get; } = AIJson.ReadMessage(json["message"]);

    public ToolCall[] Calls { get; } =
    [.. json["calls"].Items.Select(call => new ToolCall(call["id"].GetString(), call["name"].GetString(), call["arguments"]))];

    public Usage Usage { get; } = Usage.Of(json["inputTokens"].GetLong(), json["outputTokens"].GetLong());

    public Optional<NodeValue> Data => json.TryGet("data", out NodeValue data) ? Optional.Of(data) : default;

    /// <summary>A final answer is checked before it is kept, so that a retry asks again.</summary>
    public static NodeValue Of(ChatResponse response, AnswerSchema? schema, GraphLimits limits)
    {
        bool wasCutOff = response.FinishReason == ChatFinishReason.Length;
        AIContent[] contents = [.. response.Messages.SelectMany(message => message.Contents).Where(content => content is not UsageContent)];
        NodeValue[] calls =
        [
            .. contents
                .OfType<FunctionCallContent>()
                .Select(call =>
                    NodeValue.CreateObject(
                        ("id", call.CallId),
                        ("name", call.Name),
                        (
                            "arguments",
                            call.Exception is null || (IsBlank(call) && !wasCutOff) ? AIJson.ReadArguments(call.Arguments) : default
                        )
                    )
                ),
        ];
        if (wasCutOff && calls is [])
        {
            throw ProviderErrors.CutOff();
        }

        // What is sent back must be an object, whatever the model wrote.
        foreach ((FunctionCallContent call, NodeValue read) in contents.OfType<FunctionCallContent>().Zip(calls))
        {
            call.Arguments = read["arguments"].Members is [] ? new Dictionary<string, object?>() : call.Arguments;
        }

        var usage = Usage.Of(response.Usage);
        NodeValue turn = NodeValue.CreateObject(
            ("message", AIJson.Write(new ChatMessage(ChatRole.Assistant, contents))),
            ("calls", NodeValue.CreateArray(calls)),
            ("inputTokens", usage.InputTokens),
            ("outputTokens", usage.OutputTokens)
        );
        return schema is not null && calls is [] ? turn.With("data", schema.Read(response.Text, wasCutOff, limits)) : turn;
    }

    /// <summary>Some providers write no arguments as an empty text, and not as an empty object. The client keeps only its parser's complaint.</summary>
    private static bool IsBlank(FunctionCallContent call) =>
        call.Exception?.GetBaseException() is JsonException fault
        && fault.Message.StartsWith("The input does not contain any JSON tokens", StringComparison.Ordinal);
}
