namespace NodeSdk.AI.Conversations;

/// <summary>Gives a reply, and publishes it as the event ai:message for whoever follows the run.</summary>
[NodeProcessor("core:chat-output", NodeCategory.Outputs, "ai")]
internal sealed class ChatOutput : INode<ChatOutput.Parameters, MessageOutputs>
{
    /// <param name="Message">The reply.</param>
    public readonly record struct Parameters([Connectable, Configurable, EditorHint(Multiline = true)] string Message);

    public NodeResult<MessageOutputs> Process(Parameters p, NodeContext context)
    {
        context.Publish("ai:message", p.Message);
        return new MessageOutputs(p.Message);
    }
}
