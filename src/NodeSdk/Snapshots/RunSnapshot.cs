using NodeSdk.Observing;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>Everything that is needed to continue a paused or failed run, in any process. It is immutable.</summary>
public sealed class RunSnapshot
{
    internal RunSnapshot() { }

    /// <summary>The id of the graph that was running.</summary>
    public string GraphId { get; internal init; } = "";

    /// <summary>The id of the run.</summary>
    public string RunId { get; internal init; } = "";

    /// <summary>The nodes that are waiting, in the order of the graph.</summary>
    public IReadOnlyList<PendingPause> Pauses =>
        field ??= [.. Journal.Members.Where(entry => JournalEntry.IsPaused(entry.Value)).Select(ToPause)];

    /// <summary>The <see cref="GraphStructure"/> fingerprint of the graph that was running.</summary>
    internal string Structure { get; init; } = "";

    internal NodeValue Inputs { get; init; }

    internal NodeValue Trigger { get; init; }

    internal NodeValue Variables { get; init; }

    internal NodeValue State { get; init; }

    /// <summary>The outcome of each node and round, by path.</summary>
    internal NodeValue Journal { get; init; }

    internal string[] Secrets { get; init; } = [];

    internal RunSnapshot With(NodeValue journal, NodeValue state, string[] secrets) =>
        new()
        {
            GraphId = GraphId,
            RunId = RunId,
            Structure = Structure,
            Inputs = Inputs,
            Trigger = Trigger,
            Variables = Variables,
            State = state,
            Journal = journal,
            Secrets = secrets,
        };

    /// <summary>Reads what <see cref="ToJsonString"/> wrote.</summary>
    /// <param name="json">The text.</param>
    /// <param name="protector">Decrypts the part that holds secrets. The default is <see cref="SecretProtector.Default"/>.</param>
    /// <exception cref="FormatException">The text is not a snapshot, is of a later version, or cannot be decrypted.</exception>
    public static RunSnapshot Parse(string json, ISecretProtector? protector = null) =>
        SnapshotFormat.Read(System.Text.Encoding.UTF8.GetBytes(json), protector);

    /// <summary>Writes the snapshot as versioned JSON. Every value that holds a secret is encrypted.</summary>
    /// <param name="protector">
    /// Encrypts those values. The default is <see cref="SecretProtector.Default"/>, and it is used only if there are any.
    /// </param>
    public string ToJsonString(ISecretProtector? protector = null) => SnapshotFormat.Write(this, protector).ToJsonString();

    /// <summary>Returns a copy of this snapshot with an answer for a node that is waiting.</summary>
    /// <param name="answer">What the node gets as <see cref="NodeContext.Answer"/>.</param>
    /// <param name="nodePath">The path of the node. It may be left out when only one node is waiting for an answer.</param>
    /// <exception cref="ArgumentException">No such node is waiting, or it is not clear which is meant.</exception>
    public RunSnapshot WithAnswer(NodeValue answer, string? nodePath = null)
    {
        string[] candidates =
        [
            .. Pauses.Where(pause => nodePath is null ? pause.Until is null : pause.NodePath == nodePath).Select(pause => pause.NodePath),
        ];
        if (candidates is not [string path])
        {
            throw new ArgumentException(ExplainUnanswerable(nodePath, candidates.Length));
        }

        return With(Journal.With(path, Journal[path].With("answer", answer)), State, Secrets);
    }

    private PendingPause ToPause(Member entry)
    {
        NodeValue question = new SecretSet(Secrets).Mask(entry.Value.Find("question"));
        return new PendingPause(entry.Name, question, JournalEntry.UntilOf(entry.Value));
    }

    private string ExplainUnanswerable(string? nodePath, int candidateCount)
    {
        string waiting = Wording.List(Pauses.Select(pause => Wording.Quote(pause.NodePath)));
        if (candidateCount > 1)
        {
            return $"Several nodes are waiting, so name the one to answer: {waiting}.";
        }

        if (nodePath is null || Pauses.Count == 0)
        {
            return "No node of this run is waiting for an answer.";
        }

        return $"The node {Wording.Quote(nodePath)} is not waiting. Those that are: {waiting}.";
    }
}
