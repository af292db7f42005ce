using NodeSdk.CompilerServices;
using NodeSdk.Values;

namespace NodeSdk.Snapshots;

/// <summary>Writes and reads the JSON that a snapshot's journal holds for one node or round, under its path.</summary>
internal static class JournalEntry
{
    public static readonly NodeValue Skipped = NodeValue.CreateObject(("status", "skipped"));

    /// <summary>Escapes a node's id or a round's key for use as one segment of a path.</summary>
    public static string Escape(string step) =>
        step.Replace("%", "%25", StringComparison.Ordinal).Replace("/", "%2F", StringComparison.Ordinal);

    public static NodeValue Completed(NodeValue outputs) =>
        ValueNotes.ToStored(NodeValue.CreateObject(("status", "completed"), ("outputs", outputs)));

    /// <summary>Returns the entry of a node whose failure an error edge handled.</summary>
    public static NodeValue Failed(NodeValue error) => NodeValue.CreateObject(("status", "failed"), ("error", error));

    public static NodeValue Paused(NodeInterruption pause)
    {
        ObjectBuilder entry = new() { { "status", "paused" } };
        entry.AddUnlessNull("question", pause.Question);
        entry.AddUnlessNull("until", pause.Until is { } until ? JsonWriters.WriteDateTimeOffset(until) : default);
        return entry.Build();
    }

    public static string? StatusOf(NodeValue entry) => entry.Find("status").Text;

    public static bool IsPaused(NodeValue entry) => StatusOf(entry) == "paused";

    /// <summary>Whether a journal has a final outcome for a path, so that a resumed run restores it and does not call the node.</summary>
    public static bool IsSettled(NodeValue journal, string path) => journal.TryGet(path, out NodeValue entry) && !IsPaused(entry);

    public static NodeValue OutputsOf(NodeValue entry) => ValueNotes.FromStored(entry).Find("outputs");

    public static DateTimeOffset? UntilOf(NodeValue entry) =>
        JsonReaders.ReadDateTimeOffset(entry.Find("until"), out DateTimeOffset until) ? until : null;

    public static bool IsWellFormed(NodeValue entry) =>
        StatusOf(entry) switch
        {
            "completed" => entry.Find("outputs").Kind == NodeValueKind.Object && ValueNotes.AreWellFormed(entry),
            "failed" => entry.Find("error").Kind == NodeValueKind.Object,
            string status => status is "skipped" or "paused",
            null => false,
        };
}
