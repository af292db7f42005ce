namespace NodeSdk.Hosting.Importing;

/// <summary>An object of a foreign file. It knows which keys were taken, so a key that no reader asks for cannot go unnoticed.</summary>
internal sealed class ForeignObject(NodeValue json)
{
    private readonly HashSet<string> _taken = [];
    private readonly Dictionary<string, ForeignObject> _opened = [];

    public NodeValue Json => json;

    /// <summary>Reads a key, in any letter case, and leaves it among the rest.</summary>
    public NodeValue this[string key] => Find(key).Value;

    /// <summary>The value if it has the right kind. One of another kind stays among the rest.</summary>
    public NodeValue Take(string key, NodeValueKind kind) => Take(key, value => value.Kind == kind);

    public string? TakeText(string key) => Take(key, NodeValueKind.String).Text;

    /// <summary>An id or a port, which some tools write as a number. An empty one is none.</summary>
    public string? TakeName(string key) =>
        Take(key, value => value.IsNumber || value.Text is not null) is { IsNull: false } name
        && (name.Text ?? name.ToJsonString()) is { Length: > 0 } text
            ? text
            : null;

    /// <summary>Removes the key with exactly this name from the rest.</summary>
    public void Discard(string name) => _taken.Add(name);

    /// <summary>The object at a key, whose own keys are then taken one by one. It is empty if there is none.</summary>
    public ForeignObject Open(string key)
    {
        if (Find(key) is not { Value.Kind: NodeValueKind.Object } member)
        {
            return new ForeignObject(default);
        }

        return _opened.TryGetValue(member.Name, out ForeignObject? inner) ? inner : _opened[member.Name] = new ForeignObject(member.Value);
    }

    /// <summary>What was not taken, in the shape that it had; null if that is nothing.</summary>
    public NodeValue Rest()
    {
        var rest = new ObjectBuilder();
        foreach (Member member in json.Members.Where(member => !_taken.Contains(member.Name)))
        {
            if (_opened.TryGetValue(member.Name, out ForeignObject? inner))
            {
                rest.AddUnlessNull(member.Name, inner.Rest());
            }
            else
            {
                rest.Add(member.Name, member.Value);
            }
        }

        return rest.BuildUnlessEmpty();
    }

    /// <summary>The dotted path of each key in <see cref="Rest"/>.</summary>
    public IEnumerable<string> RestPaths() =>
        json
            .Members.Select(member => member.Name)
            .Where(name => !_taken.Contains(name))
            .SelectMany(name =>
                _opened.TryGetValue(name, out ForeignObject? inner) ? inner.RestPaths().Select(path => $"{name}.{path}") : [name]
            );

    private Member Find(string key) => Array.Find(json.Members, member => key.Equals(member.Name, StringComparison.OrdinalIgnoreCase));

    private NodeValue Take(string key, Func<NodeValue, bool> fits)
    {
        if (Find(key) is not { Name: not null } member || !(member.Value.IsNull || fits(member.Value)))
        {
            return default;
        }

        _taken.Add(member.Name);
        return member.Value;
    }
}

internal static class ObjectBuilderExtensions
{
    public static NodeValue BuildUnlessEmpty(this ObjectBuilder members) => members.Count > 0 ? members.Build() : default;
}
