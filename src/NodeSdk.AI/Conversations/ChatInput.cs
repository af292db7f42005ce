namespace NodeSdk.AI.Conversations;

/// <summary>Gives the user's message: the one that is wired in or that the trigger brought, or else it pauses to ask for one.</summary>
[NodeProcessor("core:chat-input", NodeCategory.Inputs, "ai")]
internal sealed class ChatInput : INode<ChatInput.Parameters, MessageOutputs>
{
    /// <param name="Message">The message. Without it, 'message' is looked for in the trigger, and in its body or data.</param>
    /// <param name="Question">What to ask if there is none.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string? Message = null,
        [Connectable, Configurable] string Question = "What can I do for you?"
    );

    public NodeResult<MessageOutputs> Process(Parameters p, NodeContext context)
    {
        string?[] candidates =
        [
            p.Message,
            context.Answer.GetValueOrDefault(NodeValue.Null).Text,
            context.Trigger.Find("message").Text,
            context.Trigger.Find("body").Find("message").Text,
            context.Trigger.Find("data").Find("message").Text,
        ];
        if (Array.Find(candidates, text => !string.IsNullOrWhiteSpace(text)) is { } message)
        {
            return new MessageOutputs(message);
        }

        return NodeResult.Pause(NodeValue.CreateObject(("message", p.Question), ("schema", NodeValue.CreateObject(("type", "string")))));
    }
}
