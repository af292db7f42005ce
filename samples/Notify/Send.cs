using NodeSdk;

namespace Notify;

/// <summary>Sends a notice to an audience that the host's settings name.</summary>
[NodeProcessor("notify:send", NodeCategory.Notifications, "email", "chat", "webhook")]
public sealed class Send(Notifier notifier) : IAsyncNode<Send.Parameters, Send.Outputs>
{
    /// <param name="Audience">Whom to tell.</param>
    /// <param name="Subject">One line.</param>
    /// <param name="Text">The message, as plain text.</param>
    /// <param name="Channel">Only this way of reaching them. The default is all that the audience has.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Audience,
        [Connectable, Configurable] string Subject,
        [Connectable, Configurable, EditorHint(Multiline = true)] string Text = "",
        [Configurable] Channel? Channel = null
    );

    /// <param name="Sent">How many recipients it reached.</param>
    public readonly record struct Outputs(int Sent);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        var notice = new Notice(p.Audience, p.Subject, p.Text, context.IdempotencyKey);
        Delivery delivery = await notifier.SendAsync(notice, p.Channel, context.CancellationToken);
        if (delivery.Error is { } error)
        {
            // Some recipients may have been reached all the same.
            return error with { Details = NodeValue.CreateObject(("sent", delivery.Sent)) };
        }

        return new Outputs(delivery.Sent);
    }
}
