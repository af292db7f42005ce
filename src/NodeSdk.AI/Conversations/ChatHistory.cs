using System.ComponentModel.DataAnnotations;
using NodeSdk.Hosting;

namespace NodeSdk.AI.Conversations;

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
        List<Message> added = [];
        if (p.User is not null)
        {
            added.Add(new Message(MessageRole.User, p.User));
        }

        if (p.Assistant is not null)
        {
            added.Add(new Message(MessageRole.Assistant, p.Assistant));
        }

        TimeSpan? lifetime = p.TtlSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
        return new Outputs(await Conversation.AppendAsync(memory, context, added, p.Window, lifetime));
    }
}
