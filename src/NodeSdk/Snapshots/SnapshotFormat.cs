using System.Text;
using NodeSdk.Checking;
using NodeSdk.Observing;
using NodeSdk.Values;

namespace NodeSdk.Snapshots;

/// <summary>The JSON of a <see cref="RunSnapshot"/>. An input, variable, state value or outcome that holds a secret moves into the encrypted member <c>protected</c>.</summary>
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
        (secrets.IsIn(snapshot.Trigger) ? hidden : clear).AddUnlessNull("trigger", snapshot.Trigger);
        Split("inputs", snapshot.Inputs);
        Split("vars", snapshot.Variables);
        Split("state", snapshot.State);
        Split("nodes", snapshot.Journal);
        if (hidden.Count > 0)
        {
            // The secrets themselves go along, so that the resumed run goes on masking them.
            hidden.Add("secrets", ObjectBuilder.Strings(snapshot.Secrets));
            clear.Add(
                "protected",
                Convert.ToBase64String(
                    (protector ?? SecretProtector.Default).Protect(Encoding.UTF8.GetBytes(hidden.Build().ToJsonString()))
                )
            );
        }

        return clear.Build();

        // A hidden member leaves null in its place, which keeps the order.
        void Split(string name, NodeValue values)
        {
            Member[] secret = [.. values.Members.Where(member => secrets.IsIn(member.Value))];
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
        NodeValue clear = ParseVersion(bytes);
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
        return Array.Find(snapshot.Journal.Members, entry => !JournalEntry.IsWellFormed(entry.Value)).Name is { } path
            ? throw Damaged($"nodes.{path}")
            : snapshot;

        string Text(string name) => clear.Find(name).Text ?? throw Damaged(name);

        NodeValue Join(string name) =>
            clear.Find(name).Kind != NodeValueKind.Object
                ? throw Damaged(name)
                : NodeValue.FromMembers([
                    .. clear[name]
                        .Members.Select(member =>
                            hidden.Find(name).TryGet(member.Name, out NodeValue value) ? new Member(member.Name, value) : member
                        ),
                ]);
    }

    private static NodeValue ParseVersion(ReadOnlySpan<byte> bytes)
    {
        try
        {
            NodeValue root = JsonParser.Parse(TextEncodings.ToUtf8(bytes), NodeValue.DepthCeiling);
            return !Numbers.TryGetInt64(root.Find("formatVersion"), out long version)
                || (version <= CurrentVersion && !root.TryGet("structure", out _))
                    ? throw new FormatException("This is not the snapshot of a run.")
                : version > CurrentVersion ? throw new FormatException(FormatVersion.TooNew(version, CurrentVersion))
                : root;
        }
        catch (JsonTextException e)
        {
            throw new FormatException($"The snapshot cannot be read. Line {e.Position.Line}, column {e.Position.Column}: {e.Message}");
        }
    }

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
