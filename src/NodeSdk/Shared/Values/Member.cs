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

    /// <summary>The index of the first member whose name an earlier one has, or -1.</summary>
    public static int FirstRepeat(ReadOnlySpan<Member> members)
    {
        HashSet<string>? seen = members.Length > 32 ? new(StringComparer.Ordinal) : null;
        for (int i = 0; i < members.Length; i++)
        {
            if (seen is null ? IndexOf(members[..i], members[i].Name) >= 0 : !seen.Add(members[i].Name))
            {
                return i;
            }
        }

        return -1;
    }
}

/// <summary>The members of a large object. Its index is built once enough look-ups have been made to repay it.</summary>
internal sealed class MemberIndex(Member[] members)
{
    private const int ScansBeforeIndexing = 16;

    private Dictionary<string, int>? _index;
    private int _scans;

    public Member[] Members => members;

    public int IndexOf(string name)
    {
        Dictionary<string, int>? index = Volatile.Read(ref _index);
        if (index is null)
        {
            if (_scans++ < ScansBeforeIndexing)
            {
                return Member.IndexOf(members, name);
            }

            index = new(members.Length, StringComparer.Ordinal);
            for (int i = 0; i < members.Length; i++)
            {
                index[members[i].Name] = i;
            }

            Volatile.Write(ref _index, index);
        }

        return index.TryGetValue(name, out int found) ? found : -1;
    }
}
