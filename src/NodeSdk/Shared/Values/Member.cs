namespace NodeSdk.Values;

/// <summary>One member of a JSON object. <paramref name="Offset"/> is where its name starts in the parsed text.</summary>
internal readonly record struct Member(string Name, NodeValue Value, int Offset = 0)
{
    public static int IndexOf(ReadOnlySpan<Member> members, string name)
    {
        for (int i = 0; i < members.Length; i++)
        {
            if (members[i].Name == name)
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Returns the index of the first member whose name an earlier one has, or -1.</summary>
    public static int FirstRepeat(ReadOnlySpan<Member> members)
    {
        // For a few members, scanning is quicker than hashing and allocates nothing.
        HashSet<string>? seen = members.Length > 32 ? new(StringComparer.Ordinal) : null;
        for (int i = 0; i < members.Length; i++)
        {
            bool isRepeat = seen is null ? IndexOf(members[..i], members[i].Name) >= 0 : !seen.Add(members[i].Name);
            if (isRepeat)
            {
                return i;
            }
        }

        return -1;
    }
}
