namespace NodeSdk.Hosting.Importing;

/// <summary>Collects what an import changed or left behind, as sentences.</summary>
internal sealed class Losses
{
    /// <summary>The key under which a graph, a node or an edge keeps what has no place in NodeSdk.</summary>
    public const string Key = "x-imported";

    private const int MaxOwnersNamed = 3;

    private readonly List<string> _sentences = [];
    private readonly List<UnreadKey> _unreadKeys = [];

    public void Add(string sentence) => _sentences.Add(sentence);

    /// <summary>Reports the keys that no reader took, and returns them with their values.</summary>
    /// <param name="json">A node, an edge or the file.</param>
    /// <param name="kind">Which of those it is.</param>
    /// <param name="name">What messages call it, unless it is the only one.</param>
    public NodeValue KeepUnread(ForeignObject json, string kind, string? name = null)
    {
        _unreadKeys.AddRange(json.UnreadPaths().Select(path => new UnreadKey(path, kind, name)));
        return json.Unread();
    }

    /// <summary>
    /// Returns the sentences, with those about unread keys last, since they need no action. An editor gives every node the same few keys,
    /// so each key gets only one sentence.
    /// </summary>
    public string[] ToArray()
    {
        IEnumerable<string> aboutKeys = _unreadKeys.GroupBy(key => $"{key.Kind} {key.Path}").Select(group => Describe([.. group]));
        return [.. _sentences, .. aboutKeys];
    }

    private static string Describe(UnreadKey[] occurrences) =>
        $"The key {Wording.Quote(occurrences[0].Path)} of {DescribeOwners(occurrences)} has no effect, and is kept under {Key}.";

    private static string DescribeOwners(UnreadKey[] occurrences)
    {
        UnreadKey first = occurrences[0];
        if (first.Owner is null)
        {
            return $"the {first.Kind}";
        }

        if (occurrences.Length == 1)
        {
            return $"{first.Kind} {first.Owner}";
        }

        string names = string.Join(", ", occurrences.Take(MaxOwnersNamed).Select(key => key.Owner));
        string ellipsis = occurrences.Length > MaxOwnersNamed ? ", ..." : "";
        return $"{Wording.Count(occurrences.Length, first.Kind)} ({names}{ellipsis})";
    }

    /// <summary>A key that no reader took, with the kind and the name of what it belongs to.</summary>
    private sealed record UnreadKey(string Path, string Kind, string? Owner);
}
