using System.ComponentModel.DataAnnotations;
using NodeSdk.AI.Conversations;
using NodeSdk.Hosting;

namespace NodeSdk.AI.Models;

/// <summary>Asks a language model, and gives its answer.</summary>
[NodeProcessor("core:chat-model", NodeCategory.Models, "ai", "llm")]
internal sealed class ChatModel(IChatClient? client = null, AIProviderSettings? settings = null)
    : IAsyncNode<ChatModel.Parameters, ChatModel.Outputs>,
        IPreparable
{
    private readonly ChatCaller _model = new(client, settings);
    private AnswerSchema? _schema;

    /// <param name="Prompt">The user's message.</param>
    /// <param name="System">The system message.</param>
    /// <param name="Messages">The conversation so far.</param>
    /// <param name="Model">The model's name. The default is the host's.</param>
    /// <param name="Temperature">How freely the model chooses its words.</param>
    /// <param name="MaxTokens">The maximum number of tokens in the answer.</param>
    /// <param name="Schema">A JSON Schema that the answer must fit, with the keywords of a graph's input.</param>
    /// <param name="Stream">Whether the text is published as ai:text events while it arrives.</param>
    public sealed record Parameters(
        [Connectable, Configurable, EditorHint(Multiline = true)] string Prompt,
        [Connectable, Configurable, EditorHint(Multiline = true)] string? System = null,
        [Connectable] IReadOnlyList<Message>? Messages = null,
        [Connectable, Configurable] string? Model = null,
        [Connectable, Configurable, Range(0.0, 2.0)] double? Temperature = null,
        [Connectable, Configurable, Range(1, int.MaxValue)] int? MaxTokens = null,
        [Configurable, Literal] NodeValue Schema = default,
        [Configurable] bool Stream = true
    );

    /// <param name="Text">The answer.</param>
    /// <param name="Data">The answer as a value, if there is a schema.</param>
    /// <param name="Usage">The tokens that it took.</param>
    /// <param name="FinishReason">Why the answer ended: stop, or length at the token limit.</param>
    public sealed record Outputs(string Text, Optional<NodeValue> Data, Usage Usage, string? FinishReason);

    public void Prepare(NodePreparation preparation) => _schema = AnswerSchema.Prepare(preparation);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        var options = new ChatOptions
        {
            ModelId = p.Model,
            Temperature = (float?)p.Temperature,
            MaxOutputTokens = p.MaxTokens,
            ResponseFormat = _schema?.Format,
        };
        List<ChatMessage> messages = ChatCaller.CreateMessages(p.System, p.Messages, p.Prompt);
        ChatResponse response = await _model.AskAsync(context, messages, options, p.Stream);

        Optional<NodeValue> data = default;
        if (_schema is not null)
        {
            bool wasCutOff = response.FinishReason == ChatFinishReason.Length;
            data = Optional.Of(_schema.Read(response.Text, wasCutOff, context.Limits));
        }

        return new Outputs(response.Text, data, Usage.Of(response.Usage), response.FinishReason?.Value);
    }
}
