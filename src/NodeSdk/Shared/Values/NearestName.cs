namespace NodeSdk.Values;

/// <summary>Finds the name that someone probably meant.</summary>
internal static class NearestName
{
    private const int MaxComparedLength = 100;

    /// <summary>Returns the sentence " Did you mean 'x'?", or an empty string if no candidate is close.</summary>
    public static string Suggest(string name, IEnumerable<string> candidates) =>
        Find(name, candidates, maxEdits: (name.Length / 3) + 1) is { } nearest ? $" Did you mean {Wording.Quote(nearest)}?" : "";

    /// <summary>Returns a suggestion or, if no candidate is close, a sentence that lists them after <paramref name="lead"/>.</summary>
    public static string SuggestOrList(string name, IEnumerable<string> candidates, string lead)
    {
        string suggestion = Suggest(name, candidates);
        if (suggestion.Length > 0 || !candidates.Any())
        {
            return suggestion;
        }

        return $" {lead} {Wording.List(candidates.Select(Wording.Quote))}.";
    }

    /// <summary>Finds the first candidate that takes the fewest edits, ignoring case, or null if all take too many.</summary>
    public static string? Find(string name, IEnumerable<string> candidates, int maxEdits = MaxComparedLength)
    {
        if (name.Length > MaxComparedLength)
        {
            return null;
        }

        string? nearest = null;
        foreach (string candidate in candidates)
        {
            if (Math.Abs(candidate.Length - name.Length) > maxEdits)
            {
                continue;
            }

            int edits = EditDistance(name, candidate);
            if (edits <= maxEdits)
            {
                nearest = candidate;
                maxEdits = edits - 1;
            }
        }

        return nearest;
    }

    /// <summary>Counts the insertions, deletions, replacements and swaps of neighbours that turn one text into the other.</summary>
    private static int EditDistance(string a, string b)
    {
        Span<int> twoBack = stackalloc int[b.Length + 1];
        Span<int> previous = stackalloc int[b.Length + 1];
        Span<int> current = stackalloc int[b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    current[j] = i + j;
                    continue;
                }

                int byInsertingOrDeleting = Math.Min(previous[j], current[j - 1]) + 1;
                int byReplacing = previous[j - 1] + (Same(a[i - 1], b[j - 1]) ? 0 : 1);
                current[j] = Math.Min(byInsertingOrDeleting, byReplacing);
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
