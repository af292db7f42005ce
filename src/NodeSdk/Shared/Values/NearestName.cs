namespace NodeSdk.Values;

/// <summary>Finds the name that someone probably meant.</summary>
internal static class NearestName
{
    private const int LongestCompared = 100;

    /// <summary>" Did you mean 'x'?", or nothing where no candidate is close.</summary>
    public static string Suggest(string name, IEnumerable<string> candidates) =>
        Find(name, candidates, maxEdits: (name.Length / 3) + 1) is { } nearest ? $" Did you mean {Wording.Quote(nearest)}?" : "";

    /// <summary>A suggestion, or else the choices themselves after <paramref name="lead"/>.</summary>
    public static string SuggestOrList(string name, IEnumerable<string> candidates, string lead) =>
        Suggest(name, candidates) switch
        {
            "" when candidates.Any() => $" {lead} {Wording.List(candidates.Select(Wording.Quote))}.",
            string suggestion => suggestion,
        };

    /// <summary>The first candidate that takes the fewest edits, ignoring case.</summary>
    public static string? Find(string name, IEnumerable<string> candidates, int maxEdits = LongestCompared)
    {
        string? nearest = null;
        foreach (string candidate in name.Length > LongestCompared ? [] : candidates)
        {
            if (Math.Abs(candidate.Length - name.Length) <= maxEdits && Edits(name, candidate) is int edits && edits <= maxEdits)
            {
                (nearest, maxEdits) = (candidate, edits - 1);
            }
        }

        return nearest;
    }

    /// <summary>Insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Edits(string a, string b)
    {
        Span<int> twoBack = stackalloc int[b.Length + 1];
        Span<int> previous = stackalloc int[b.Length + 1];
        Span<int> current = stackalloc int[b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                current[j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(previous[j], current[j - 1]) + 1, previous[j - 1] + (Same(a[i - 1], b[j - 1]) ? 0 : 1));
                if (i > 1 && j > 1 && Same(a[i - 1], b[j - 2]) && Same(a[i - 2], b[j - 1]))
                {
                    current[j] = Math.Min(current[j], twoBack[j - 2] + 1);
                }
            }

            previous.CopyTo(twoBack);
            current.CopyTo(previous);
        }

        return current[b.Length];
    }

    private static bool Same(char a, char b) => char.ToUpperInvariant(a) == char.ToUpperInvariant(b);
}
