using System.Text;
using NodeSdk.Checking;
using NodeSdk.Observing;
using NodeSdk.Values;

namespace NodeSdk.Snapshots;

/// <summary>
/// Writes and reads the JSON of a <see cref="RunSnapshot"/>. An input, variable, state value or outcome that holds a secret is moved into
/// the encrypted member <c>protected</c>.
/// </summary>
internal static class SnapshotFormat
{
    public const int CurrentVersion = 1;

    public static NodeValue Write(RunSnapshot snapshot, ISecretProtector? protector)
    {
        var secrets = new SecretSet(snapshot.Secrets);
        ObjectBuilder clear = new()
        {
            { "formatVersion", CurrentVersion },
            { "graph", snapshot.GraphId },
            { "structure", snapshot.Structure },
            { "runId", snapshot.RunId },
        };
        var hidden = new ObjectBuilder();
        ObjectBuilder triggerOwner = secrets.OccursIn(snapshot.Trigger) ? hidden : clear;
        triggerOwner.AddUnlessNull("trigger", snapshot.Trigger);
        Split("inputs", snapshot.Inputs);
        Split("vars", snapshot.Variables);
        Split("state", snapshot.State);
        Split("nodes", snapshot.Journal);
        if (hidden.Count > 0)
        {
            // The secrets themselves go along, so that the resumed run goes on masking them.
            hidden.Add("secrets", ObjectBuilder.Strings(snapshot.Secrets));
            clear.Add("protected", Encrypt(hidden.Build(), protector ?? SecretProtector.Default));
        }

        return clear.Build();

        // A hidden member leaves null in its place, which keeps the order.
        void Split(string name, NodeValue values)
        {
            Member[] secret = [.. values.Members.Where(member => secrets.OccursIn(member.Value))];
            HashSet<string> moved = [.. secret.Select(member => member.Name)];
            clear.Add(
                name,
                NodeValue.FromMembers([
                    .. values.Members.Select(member => moved.Contains(member.Name) ? new Member(member.Name, default) : member),
                ])
            );
            hidden.AddUnlessNull(name, secret.Length == 0 ? default : NodeValue.FromMembers(secret));
        }
    }

    public static RunSnapshot Read(ReadOnlySpan<byte> bytes, ISecretProtector? protector)
    {
        NodeValue clear = ParseRoot(bytes);
        NodeValue hidden = clear.Find("protected").Text is { } encrypted
            ? Decrypt(encrypted, protector ?? SecretProtector.Default)
            : default;
        var snapshot = new RunSnapshot
        {
            GraphId = Text("graph"),
            Structure = Text("structure"),
            RunId = Text("runId"),
            Trigger = hidden.TryGet("trigger", out NodeValue trigger) ? trigger : clear.Find("trigger"),
            Inputs = Join("inputs"),
            Variables = Join("vars") is { Members.Length: > 0 } variables ? variables : default,
            State = Join("state"),
            Journal = Join("nodes"),
            Secrets = [.. hidden.Find("secrets").Items.Select(secret => secret.GetString())],
        };
        foreach (Member entry in snapshot.Journal.Members)
        {
            if (!JournalEntry.IsWellFormed(entry.Value))
            {
                throw Damaged($"nodes.{entry.Name}");
            }
        }

        if (!ValueNotes.AreWellFormed(snapshot.Inputs))
        {
            throw Damaged("inputs");
        }

        return ValueNotes.AreWellFormed(snapshot.State) ? snapshot : throw Damaged("state");

        string Text(string name) => clear.Find(name).Text ?? throw Damaged(name);

        NodeValue Join(string name)
        {
            NodeValue values = clear.Find(name);
            if (values.Kind != NodeValueKind.Object)
            {
                throw Damaged(name);
            }

            NodeValue decrypted = hidden.Find(name);
            IEnumerable<Member> joined = values.Members.Select(member =>
                decrypted.TryGet(member.Name, out NodeValue value) ? new Member(member.Name, value) : member
            );
            return NodeValue.FromMembers([.. joined]);
        }
    }

    /// <summary>Parses the text, and checks that it is a snapshot in a version that this code can read.</summary>
    private static NodeValue ParseRoot(ReadOnlySpan<byte> bytes)
    {
        try
        {
            NodeValue root = JsonParser.Parse(TextEncodings.ToUtf8(bytes), NodeValue.MaxDepth);
            bool hasVersion = Numbers.TryGetInt64(root.Find("formatVersion"), out long version);
            if (hasVersion && version > CurrentVersion)
            {
                throw new FormatException(FormatVersion.TooNew(version, CurrentVersion));
            }

            if (!hasVersion || !root.TryGet("structure", out _))
            {
                throw new FormatException("This is not the snapshot of a run.");
            }

            return root;
        }
        catch (JsonTextException e)
        {
            throw new FormatException($"The snapshot cannot be read. Line {e.Position.Line}, column {e.Position.Column}: {e.Message}");
        }
    }

    private static string Encrypt(NodeValue hidden, ISecretProtector protector) =>
        Convert.ToBase64String(protector.Protect(Encoding.UTF8.GetBytes(hidden.ToJsonString())));

    private static NodeValue Decrypt(string encrypted, ISecretProtector protector)
    {
        try
        {
            return NodeValue.ParseTrusted(protector.Unprotect(Convert.FromBase64String(encrypted)));
        }
        catch (Exception e)
        {
            throw new FormatException($"The snapshot's secrets cannot be decrypted. {e.Message}", e);
        }
    }

    private static FormatException Damaged(string part) => new($"The snapshot is damaged: {Wording.Quote(part)} is missing or malformed.");
}
