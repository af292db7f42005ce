namespace NodeSdk.Hosting.Importing;

/// <summary>Collects what an import changed or left behind, as sentences.</summary>
internal sealed class Losses
{
    public const string Key = "x-imported";

    private const int MaxOwnersNamed = 3;

    private readonly List<string> _sentences = [];
    private readonly List<UnusedKey> _keys = [];

    public void Add(string sentence) => _sentences.Add(sentence);

    /// <summary>Lists the keys that no reader took, and returns them with their values.</summary>
    /// <param name="json">A node, an edge or the file.</param>
    /// <param name="kind">Which of those it is.</param>
    /// <param name="name">What messages call it, unless it is the only one.</param>
    public NodeValue KeepRest(ForeignObject json, string kind, string? name = null)
    {
        _keys.AddRange(json.RestPaths().Select(path => new UnusedKey(path, kind, name)));
        return json.Rest();
    }

    /// <summary>An editor gives every node the same few keys, so each key gets one sentence, after those that need action.</summary>
    public string[] ToArray() => [.. _sentences, .. _keys.GroupBy(key => $"{key.Kind} {key.Path}").Select(same => Describe([.. same]))];

    private static string Describe(UnusedKey[] same)
    {
        string owners = same switch
        {
            [{ Owner: null } only, ..] => $"the {only.Kind}",
            [var only] => $"{only.Kind} {only.Owner}",
            _ =>
                $"{Wording.Count(same.Length, same[0].Kind)} ({string.Join(", ", same.Take(MaxOwnersNamed).Select(key => key.Owner))}{(same.Length > MaxOwnersNamed ? ", ..." : "")})",
        };
        return $"The key {Wording.Quote(same[0].Path)} of {owners} has no effect, and is kept under {Key}.";
    }

    private sealed record UnusedKey(string Path, string Kind, string? Owner);
}
