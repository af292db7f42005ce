using System.Text;
using NodeSdk.Hosting;

namespace NodeSdk.AI.Models;

/// <param name="InputTokens">The tokens of the request, or 0 if the provider does not say.</param>
/// <param name="OutputTokens">The tokens of the answer.</param>
/// <param name="TotalTokens">Both together.</param>
internal sealed record Usage(long InputTokens, long OutputTokens, long TotalTokens)
{
    public static Usage Of(UsageDetails? details) => Of(details?.InputTokenCount ?? 0, details?.OutputTokenCount ?? 0);

    public static Usage Of(long input, long output) => new(input, output, input + output);
}

/// <summary>Asks the chat model on behalf of a node.</summary>
internal sealed class ChatCaller(IChatClient? client, AIProviderSettings? settings)
{
    public const string TextEvent = "ai:text";

    /// <summary>Each event becomes a row of history, so pieces that come faster than this go together.</summary>
    private static readonly TimeSpan EventInterval = TimeSpan.FromMilliseconds(50);

    public static List<ChatMessage> Begin(string? system, IEnumerable<Conversations.Message>? earlier, string prompt) =>
        [
            .. string.IsNullOrEmpty(system) ? [] : (ChatMessage[])[new(ChatRole.System, system)],
            .. (earlier ?? []).Select(message => new ChatMessage(
                message.Role == Conversations.Speaker.User ? ChatRole.User : ChatRole.Assistant,
                message.Content
            )),
            new(ChatRole.User, prompt),
        ];

    public async Task<ChatResponse> AskAsync(NodeContext context, List<ChatMessage> messages, ChatOptions options, bool streams)
    {
        options.ModelId = options.ModelId is "" ? null : options.ModelId;
        if (client is null || (options.ModelId is null && settings is { NeedsModel: true }))
        {
            throw ProviderErrors.Fail(
                NodeErrorCode.MISSING_CONFIG,
                client is null
                    ? "No chat model is set up. For the nodesdk tool, set NodeSdk__AI__Endpoint, NodeSdk__AI__Model and, if it needs one, NodeSdk__AI__ApiKey. In an application, register an IChatClient."
                    : "No model is named. Set NodeSdk__AI__Model, or the node's 'model'."
            );
        }

        ChatResponse response = await ProviderErrors.CallAsync(context, settings, token =>
            streams ? StreamAsync(context, messages, options, token) : client.GetResponseAsync(messages, options, token)
        );
        context.Report("tokens", Usage.Of(response.Usage).TotalTokens);
        string refusal = string.Concat(
            response
                .Messages.SelectMany(message => message.Contents)
                .OfType<ErrorContent>()
                .Where(error => error.ErrorCode == "Refusal")
                .Select(error => error.Message)
        );
        return response.FinishReason == ChatFinishReason.ContentFilter
                ? throw ProviderErrors.Fail(NodeErrorCode.PERMISSION_DENIED, "The provider's content filter stopped the answer.")
            : refusal.Length > 0 ? throw ProviderErrors.Fail(NodeErrorCode.PERMISSION_DENIED, $"The model refused to answer: {refusal}")
            : response;
    }

    private async Task<ChatResponse> StreamAsync(
        NodeContext context,
        List<ChatMessage> messages,
        ChatOptions options,
        CancellationToken token
    )
    {
        (List<ChatResponseUpdate> updates, var unsent, long? sentAt) = ([], new StringBuilder(), null);
        void Send()
        {
            if (unsent.Length > 0)
            {
                context.Publish(TextEvent, unsent.ToString());
                sentAt = context.TimeProvider.GetTimestamp();
                unsent.Clear();
            }
        }

        await foreach (ChatResponseUpdate update in client!.GetStreamingResponseAsync(messages, options, token))
        {
            updates.Add(update);
            unsent.Append(update.Text);
            if (sentAt is not { } last || context.TimeProvider.GetElapsedTime(last) >= EventInterval)
            {
                Send();
            }
        }

        // Half an answer must not pass for a whole one.
        Send();
        return updates.ToChatResponse() is { FinishReason: not null } response
            ? response
            : throw ProviderErrors.Fail(
                NodeErrorCode.CONNECTION_FAILED,
                "The model's answer broke off before its end. If the provider never says why it finishes, set 'stream' to false."
            );
    }
}
