namespace NodeSdk.Values;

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
