using NodeSdk.Hosting;
using NodeSdk.Supervision;

namespace NodeSdk.AI.Conversations;

internal enum Speaker
{
    User,
    Assistant,
}

/// <summary>One turn of a conversation.</summary>
internal sealed record Message(Speaker Role, string Content);

/// <summary>A session's conversation, as the key <c>conversation</c> of its memory holds it: <c>{ "messages", "lastWriter" }</c>.</summary>
internal static class Conversation
{
    private const string Key = "conversation";

    /// <summary>Two runs of one session must not both read before either writes.</summary>
    private static readonly SemaphoreSlim[] Turns = [.. Enumerable.Range(0, 64).Select(_ => new SemaphoreSlim(1))];

    /// <summary>The value of <c>__messages__</c>. Parameters are bound synchronously, so this waits for the memory's backend.</summary>
    public static NodeValue Inject(NodeContext context) =>
        context.GetSupervisor() is ICurrentRun { SessionId: not null }
        && context.Handle.Run.Graph.Settings.Services.GetService(typeof(WorkflowMemory)) is WorkflowMemory memory
            ? NodeValue.CreateArray(
                ReadAsync(memory.For(context, MemoryScope.Session), context).GetAwaiter().GetResult().Find("messages").Items
            )
            : NodeValue.CreateArray();

    /// <summary>Adds messages, and gives the last <paramref name="window"/> of all. A node that runs again after a crash adds nothing twice.</summary>
    public static async Task<Message[]> AppendAsync(
        WorkflowMemory memory,
        NodeContext context,
        Message[] added,
        int window,
        TimeSpan? lifetime
    )
    {
        MemorySpace session = memory.For(context, MemoryScope.Session);
        SemaphoreSlim turn = Turns[(uint)ICurrentRun.Of(context).SessionId!.GetHashCode(StringComparison.Ordinal) % Turns.Length];
        await turn.WaitAsync(context.CancellationToken);
        try
        {
            NodeValue stored = await ReadAsync(session, context);
            added =
                stored.Find("lastWriter") == context.IdempotencyKey
                    ? []
                    : [.. added.Select(message => message with { Content = context.GetSecrets().Mask(message.Content) })];
            Message[] kept = [.. stored.Find("messages").Items.Select(FromJson).Concat(added).TakeLast(window)];
            await (
                added is []
                    ? Task.CompletedTask
                    : session.SetAsync(
                        Key,
                        NodeValue.CreateObject(
                            ("messages", NodeValue.CreateArray(kept.Select(ToJson))),
                            ("lastWriter", context.IdempotencyKey)
                        ),
                        lifetime,
                        context.CancellationToken
                    )
            );
            return kept;
        }
        finally
        {
            turn.Release();
        }
    }

    private static async Task<NodeValue> ReadAsync(MemorySpace session, NodeContext context) =>
        (await session.GetAsync(Key, context.CancellationToken).ConfigureAwait(false)).GetValueOrDefault(default);

    private static NodeValue ToJson(Message message) =>
        NodeValue.CreateObject(("role", message.Role == Speaker.User ? "user" : "assistant"), ("content", message.Content));

    private static Message FromJson(NodeValue json) =>
        new(json.Find("role") == "user" ? Speaker.User : Speaker.Assistant, json.Find("content").Text ?? "");
}
