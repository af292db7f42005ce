using System.Threading.Channels;

namespace NodeSdk.Hosting.Tests.Harness;

[NodeProcessor("test:unsafe", NodeCategory.Helpers, UnsafeToRepeat = true)]
public sealed class UnsafeToRepeat(Script script) : IAsyncNode<Passing, Passed>
{
    public ValueTask<NodeResult<Passed>> ProcessAsync(Passing p, NodeContext context) => script.Call(p, context);
}

/// <summary>Leaves a file for each call, which outlasts the process.</summary>
[NodeProcessor("test:trace", NodeCategory.Helpers)]
public sealed class Trace : IAsyncNode<Trace.Parameters, None>
{
    public readonly record struct Parameters([Configurable] string Folder);

    public async ValueTask<NodeResult<None>> ProcessAsync(Parameters p, NodeContext context)
    {
        await File.AppendAllTextAsync(Path.Combine(p.Folder, context.RunId), context.IdempotencyKey + "\n");
        await Task.Delay(20, context.CancellationToken);
        return None.Value;
    }
}

/// <summary>A kind of trigger as anyone might write it: it fires for each message on a channel, and throws at the message "break".</summary>
[NodeProcessor("test:inbox", NodeCategory.Triggers)]
public sealed class Inbox(Channel<string> messages) : ITrigger<Inbox.Parameters, Inbox.Payload>
{
    public readonly record struct Parameters([Configurable] string Prefix);

    public readonly record struct Payload(string Text);

    public async Task ListenAsync(Trigger<Parameters, Payload> trigger, CancellationToken cancellationToken)
    {
        await foreach (string text in messages.Reader.ReadAllAsync(cancellationToken))
        {
            await trigger.FireAsync(
                new Payload(text == "break" ? throw new IOException("The line is down.") : trigger.Parameters.Prefix + text),
                null,
                cancellationToken
            );
        }
    }
}

/// <summary>Someone has signed up.</summary>
[ApplicationEvent("test:signed-up", Group = "People")]
public sealed record SignedUp(string Name, int Age, [Secret] string Password = "none given");
