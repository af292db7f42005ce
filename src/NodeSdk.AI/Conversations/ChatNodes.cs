using System.ComponentModel.DataAnnotations;
using NodeSdk.Hosting;

namespace NodeSdk.AI.Conversations;

/// <param name="Message">The message.</param>
internal readonly record struct Said(string Message);

/// <summary>Gives the user's message: the one that is wired in or that the trigger brought, or else it pauses to ask for one.</summary>
[NodeProcessor("core:chat-input", NodeCategory.Inputs, "ai")]
internal sealed class ChatInput : INode<ChatInput.Parameters, Said>
{
    /// <param name="Message">The message. Without it, 'message' is looked for in the trigger, and in its body or data.</param>
    /// <param name="Question">What to ask if there is none.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string? Message = null,
        [Connectable, Configurable] string Question = "What can I do for you?"
    );

    public NodeResult<Said> Process(Parameters p, NodeContext context) =>
        new[] { p.Message, context.Answer.GetValueOrDefault(default).Text }
            .Concat(
                new[] { context.Trigger, context.Trigger.Find("body"), context.Trigger.Find("data") }.Select(part =>
                    part.Find("message").Text
                )
            )
            .FirstOrDefault(text => !string.IsNullOrWhiteSpace(text))
            is { } message
            ? new Said(message)
            : NodeResult.Pause(NodeValue.CreateObject(("message", p.Question), ("schema", NodeValue.CreateObject(("type", "string")))));
}

/// <summary>Gives a reply, and publishes it as the event ai:message for whoever follows the run.</summary>
[NodeProcessor("core:chat-output", NodeCategory.Outputs, "ai")]
internal sealed class ChatOutput : INode<ChatOutput.Parameters, Said>
{
    /// <param name="Message">The reply.</param>
    public readonly record struct Parameters([Connectable, Configurable, EditorHint(Multiline = true)] string Message);

    public NodeResult<Said> Process(Parameters p, NodeContext context)
    {
        context.Publish("ai:message", p.Message);
        return new Said(p.Message);
    }
}

/// <summary>Gives the session's conversation, after adding any new messages to it.</summary>
[NodeProcessor("core:chat-history", NodeCategory.Memories, "ai")]
internal sealed class ChatHistory(WorkflowMemory memory) : IAsyncNode<ChatHistory.Parameters, ChatHistory.Outputs>
{
    /// <param name="User">A message of the user's to add.</param>
    /// <param name="Assistant">A reply to add after that.</param>
    /// <param name="Window">How many of the latest messages to give and, when adding, to keep.</param>
    /// <param name="TtlSeconds">How long to keep the conversation after this addition.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string? User = null,
        [Connectable, Configurable] string? Assistant = null,
        [Configurable, Range(1, 1000)] int Window = 20,
        [Configurable, Range(1, int.MaxValue)] int? TtlSeconds = null
    );

    /// <param name="Messages">The messages, oldest first.</param>
    public readonly record struct Outputs(IReadOnlyList<Message> Messages);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        Message?[] added =
        [
            p.User is null ? null : new(Speaker.User, p.User),
            p.Assistant is null ? null : new(Speaker.Assistant, p.Assistant),
        ];
        return new Outputs(
            await Conversation.AppendAsync(
                memory,
                context,
                [.. added.OfType<Message>()],
                p.Window,
                p.TtlSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null
            )
        );
    }
}
