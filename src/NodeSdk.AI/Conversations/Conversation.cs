using NodeSdk.Hosting;
using NodeSdk.Supervision;

namespace NodeSdk.AI.Conversations;

/// <summary>
/// Reads and extends a session's conversation. The session's memory holds it under the key <c>conversation</c>, as
/// <c>{ "messages", "lastWriter" }</c>.
/// </summary>
internal static class Conversation
{
    private const string Key = "conversation";
    private const int LockCount = 64;

    /// <summary>Keeps two runs of one session from both reading before either writes. A session's hash chooses its lock.</summary>
    private static readonly SemaphoreSlim[] Locks = [.. Enumerable.Range(0, LockCount).Select(_ => new SemaphoreSlim(1))];

    /// <summary>
    /// Provides the value of the parameter <c>__messages__</c>. Parameters are bound synchronously, so this blocks on the memory's backend.
    /// </summary>
    public static NodeValue Inject(NodeContext context)
    {
        if (context.GetSupervisor() is not ICurrentRun { SessionId: not null })
        {
            return NodeValue.CreateArray();
        }

        if (context.Handle.Run.Graph.Settings.Services.GetService(typeof(WorkflowMemory)) is not WorkflowMemory memory)
        {
            return NodeValue.CreateArray();
        }

        NodeValue stored = ReadAsync(memory.For(context, MemoryScope.Session), context).GetAwaiter().GetResult();
        return NodeValue.CreateArray(stored.Find("messages").Items);
    }

    /// <summary>Adds messages, with their secrets masked, and returns the last <paramref name="window"/> of the conversation.</summary>
    public static async Task<Message[]> AppendAsync(
        WorkflowMemory memory,
        NodeContext context,
        IReadOnlyList<Message> added,
        int window,
        TimeSpan? lifetime
    )
    {
        MemorySpace session = memory.For(context, MemoryScope.Session);
        SemaphoreSlim sessionLock = LockOf(ICurrentRun.Of(context).SessionId!);
        await sessionLock.WaitAsync(context.CancellationToken);
        try
        {
            NodeValue stored = await ReadAsync(session, context);
            IEnumerable<Message> earlier = stored.Find("messages").Items.Select(FromJson);

            // A node that runs again after a crash must not add its messages twice.
            bool isRepeat = stored.Find("lastWriter") == context.IdempotencyKey;
            if (isRepeat || added.Count == 0)
            {
                return [.. earlier.TakeLast(window)];
            }

            IEnumerable<Message> masked = added.Select(message => message with { Content = context.GetSecrets().Mask(message.Content) });
            Message[] kept = [.. earlier.Concat(masked).TakeLast(window)];
            NodeValue updated = NodeValue.CreateObject(
                ("messages", NodeValue.CreateArray(kept.Select(ToJson))),
                ("lastWriter", context.IdempotencyKey)
            );
            await session.SetAsync(Key, updated, lifetime, context.CancellationToken);
            return kept;
        }
        finally
        {
            sessionLock.Release();
        }
    }

    private static SemaphoreSlim LockOf(string sessionId) => Locks[(uint)sessionId.GetHashCode(StringComparison.Ordinal) % LockCount];

    private static async Task<NodeValue> ReadAsync(MemorySpace session, NodeContext context)
    {
        Optional<NodeValue> stored = await session.GetAsync(Key, context.CancellationToken).ConfigureAwait(false);
        return stored.GetValueOrDefault(NodeValue.Null);
    }

    private static NodeValue ToJson(Message message) =>
        NodeValue.CreateObject(("role", message.Role == MessageRole.User ? "user" : "assistant"), ("content", message.Content));

    private static Message FromJson(NodeValue json) =>
        new(json.Find("role") == "user" ? MessageRole.User : MessageRole.Assistant, json.Find("content").Text ?? "");
}
