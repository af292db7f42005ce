using System.Text;
using NodeSdk.AI.Conversations;
using NodeSdk.Hosting;

namespace NodeSdk.AI.Models;

/// <summary>Asks the chat model on behalf of a node.</summary>
internal sealed class ChatCaller(IChatClient? client, AIProviderSettings? settings)
{
    public const string TextEvent = "ai:text";

    private const string NoClientMessage =
        "No chat model is set up. For the nodesdk tool, set NodeSdk__AI__Endpoint, NodeSdk__AI__Model and, if it needs one, "
        + "NodeSdk__AI__ApiKey. In an application, register an IChatClient.";

    /// <summary>The least time between two text events. Each becomes a row of history, so pieces that come faster are joined.</summary>
    private static readonly TimeSpan MinEventInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Creates the messages of a first request: the system message, the conversation so far, and the prompt.</summary>
    public static List<ChatMessage> CreateMessages(string? system, IEnumerable<Message>? earlier, string prompt)
    {
        List<ChatMessage> messages = [];
        if (!string.IsNullOrEmpty(system))
        {
            messages.Add(new ChatMessage(ChatRole.System, system));
        }

        foreach (Message message in earlier ?? [])
        {
            messages.Add(new ChatMessage(message.Role == MessageRole.User ? ChatRole.User : ChatRole.Assistant, message.Content));
        }

        messages.Add(new ChatMessage(ChatRole.User, prompt));
        return messages;
    }

    /// <summary>Sends a request, and reports the tokens that it took. If it streams, the text is published while it arrives.</summary>
    /// <exception cref="NodeErrorException">No model is set up, the call failed, or the model or its provider refused.</exception>
    public async Task<ChatResponse> AskAsync(NodeContext context, List<ChatMessage> messages, ChatOptions options, bool streams)
    {
        if (options.ModelId is "")
        {
            options.ModelId = null;
        }

        if (client is null)
        {
            throw ProviderErrors.Create(NodeErrorCode.MISSING_CONFIG, NoClientMessage);
        }

        if (options.ModelId is null && settings is { NeedsModel: true })
        {
            throw ProviderErrors.Create(NodeErrorCode.MISSING_CONFIG, "No model is named. Set NodeSdk__AI__Model, or the node's 'model'.");
        }

        ChatResponse response = await ProviderErrors.CallAsync(context, settings, token =>
            streams
                ? CollectAsync(client.GetStreamingResponseAsync(messages, options, token), context)
                : client.GetResponseAsync(messages, options, token)
        );
        context.Report("tokens", Usage.Of(response.Usage).TotalTokens);
        ThrowIfRefused(response);
        return response;
    }

    private static void ThrowIfRefused(ChatResponse response)
    {
        if (response.FinishReason == ChatFinishReason.ContentFilter)
        {
            throw ProviderErrors.Create(NodeErrorCode.PERMISSION_DENIED, "The provider's content filter stopped the answer.");
        }

        IEnumerable<ErrorContent> errors = response.Messages.SelectMany(message => message.Contents).OfType<ErrorContent>();
        string refusal = string.Concat(errors.Where(error => error.ErrorCode == "Refusal").Select(error => error.Message));
        if (refusal.Length > 0)
        {
            throw ProviderErrors.Create(NodeErrorCode.PERMISSION_DENIED, $"The model refused to answer: {refusal}");
        }
    }

    /// <summary>Collects a stream into one response, and publishes its text on the way.</summary>
    private static async Task<ChatResponse> CollectAsync(IAsyncEnumerable<ChatResponseUpdate> stream, NodeContext context)
    {
        List<ChatResponseUpdate> updates = [];
        var unpublished = new StringBuilder();
        long? publishedAt = null;
        await foreach (ChatResponseUpdate update in stream)
        {
            updates.Add(update);
            unpublished.Append(update.Text);
            if (publishedAt is not { } last || context.TimeProvider.GetElapsedTime(last) >= MinEventInterval)
            {
                PublishText();
            }
        }

        PublishText();

        // Half an answer must not pass for a whole one.
        var response = updates.ToChatResponse();
        if (response.FinishReason is null)
        {
            throw ProviderErrors.Create(
                NodeErrorCode.CONNECTION_FAILED,
                "The model's answer broke off before its end. If the provider never says why it finishes, set 'stream' to false."
            );
        }

        return response;

        void PublishText()
        {
            if (unpublished.Length > 0)
            {
                context.Publish(TextEvent, unpublished.ToString());
                publishedAt = context.TimeProvider.GetTimestamp();
                unpublished.Clear();
            }
        }
    }
}
