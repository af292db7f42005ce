using System.Threading.Channels;

namespace NodeSdk.Hosting.Tests.Harness;

/// <summary>A scripted node that is declared unsafe to repeat.</summary>
[NodeProcessor("test:unsafe", NodeCategory.Helpers, UnsafeToRepeat = true)]
public sealed class UnsafeToRepeat(Script script) : IAsyncNode<Passing, Passed>
{
    public ValueTask<NodeResult<Passed>> ProcessAsync(Passing p, NodeContext context) => script.Call(p, context);
}

/// <summary>Appends each call's idempotency key to a file named for the run, so that the record outlasts the process.</summary>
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

/// <summary>
/// A custom trigger that fires for each message on a channel, and throws at the message "break". It records in the script's calls when
/// it starts and stops listening.
/// </summary>
[NodeProcessor("test:inbox", NodeCategory.Triggers)]
public sealed class Inbox(Channel<string> messages, Script script) : ITrigger<Inbox.Parameters, Inbox.Payload>
{
    public readonly record struct Parameters([Configurable] string Prefix);

    public readonly record struct Payload(string Text);

    public async Task ListenAsync(Trigger<Parameters, Payload> trigger, CancellationToken cancellationToken)
    {
        script.Calls.Enqueue("listening");
        try
        {
            await foreach (string text in messages.Reader.ReadAllAsync(cancellationToken))
            {
                if (text == "break")
                {
                    throw new IOException("The line is down.");
                }

                await trigger.FireAsync(new Payload(trigger.Parameters.Prefix + text), null, cancellationToken);
            }
        }
        finally
        {
            script.Calls.Enqueue("stopped");
        }
    }
}

/// <summary>Someone has signed up.</summary>
[ApplicationEvent("test:signed-up", Group = "People")]
public sealed record SignedUp(string Name, int Age, [Secret] string Password = "none given");
