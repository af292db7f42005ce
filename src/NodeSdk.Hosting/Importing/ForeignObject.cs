namespace NodeSdk.Hosting.Importing;

/// <summary>
/// An object of a foreign file. It records which keys were taken, so that a key which no reader asks for cannot go unnoticed.
/// </summary>
internal sealed class ForeignObject(NodeValue json)
{
    private readonly HashSet<string> _taken = [];
    private readonly Dictionary<string, ForeignObject> _opened = [];

    public NodeValue Json => json;

    /// <summary>Looks at the value of a key, in any letter case, without taking it.</summary>
    public NodeValue this[string key] => Find(key).Value;

    /// <summary>Takes a value of the given kind. A value of another kind stays unread, and the result is JSON null.</summary>
    public NodeValue Take(string key, NodeValueKind kind) => Take(key, value => value.Kind == kind);

    public string? TakeText(string key) => Take(key, NodeValueKind.String).Text;

    /// <summary>Takes an id or a port's name, which some tools write as a number. An empty one counts as missing.</summary>
    public string? TakeName(string key)
    {
        NodeValue name = Take(key, value => value.IsNumber || value.Text is not null);
        if (name.IsNull)
        {
            return null;
        }

        string text = name.Text ?? name.ToJsonString();
        return text.Length > 0 ? text : null;
    }

    /// <summary>Marks the key with exactly this name as taken.</summary>
    public void Discard(string name) => _taken.Add(name);

    /// <summary>
    /// Returns the object at a key, so that its own keys can be taken one by one. It is empty if there is no such object.
    /// </summary>
    public ForeignObject Open(string key)
    {
        if (Find(key) is not { Value.Kind: NodeValueKind.Object } member)
        {
            return new ForeignObject(NodeValue.Null);
        }

        if (!_opened.TryGetValue(member.Name, out ForeignObject? inner))
        {
            inner = new ForeignObject(member.Value);
            _opened.Add(member.Name, inner);
        }

        return inner;
    }

    /// <summary>Returns what was not taken, in the shape that it had, or JSON null if everything was.</summary>
    public NodeValue Unread()
    {
        var unread = new ObjectBuilder();
        foreach (Member member in UntakenMembers())
        {
            if (_opened.TryGetValue(member.Name, out ForeignObject? inner))
            {
                unread.AddUnlessNull(member.Name, inner.Unread());
            }
            else
            {
                unread.Add(member.Name, member.Value);
            }
        }

        return unread.BuildUnlessEmpty();
    }

    /// <summary>Lists the dotted path of each key in <see cref="Unread"/>.</summary>
    public List<string> UnreadPaths()
    {
        List<string> paths = [];
        foreach (Member member in UntakenMembers())
        {
            if (_opened.TryGetValue(member.Name, out ForeignObject? inner))
            {
                paths.AddRange(inner.UnreadPaths().Select(path => $"{member.Name}.{path}"));
            }
            else
            {
                paths.Add(member.Name);
            }
        }

        return paths;
    }

    private IEnumerable<Member> UntakenMembers() => json.Members.Where(member => !_taken.Contains(member.Name));

    private Member Find(string key) => Array.Find(json.Members, member => key.Equals(member.Name, StringComparison.OrdinalIgnoreCase));

    private NodeValue Take(string key, Func<NodeValue, bool> fits)
    {
        if (Find(key) is not { Name: not null } member || !(member.Value.IsNull || fits(member.Value)))
        {
            return NodeValue.Null;
        }

        _taken.Add(member.Name);
        return member.Value;
    }
}
