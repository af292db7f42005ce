namespace NodeSdk.Checking;

/// <summary>Finds node types by id or alias, in any letter case.</summary>
internal sealed class NodeTypeIndex
{
    private readonly Dictionary<string, List<NodeType>> _versions = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _ids = [];

    public NodeTypeIndex(IReadOnlyCollection<NodeType> types)
    {
        foreach (NodeType type in types)
        {
            Add(type.Id, type);
        }

        _ids.AddRange(_versions.Keys);
        _ids.Sort(StringComparer.Ordinal);
        foreach (NodeType type in types)
        {
            foreach (string alias in type.Aliases)
            {
                Add(alias, type);
            }
        }
    }

    public IReadOnlyList<string> Ids => _ids;

    /// <summary>The first name and major version that two types both claim.</summary>
    public (string Name, NodeType First, NodeType Second)? Clash { get; private set; }

    /// <summary>The major versions under a name, lowest first.</summary>
    public IReadOnlyList<NodeType> VersionsOf(string name) =>
        _versions.TryGetValue(name, out List<NodeType>? versions) ? versions : Array.Empty<NodeType>();

    /// <summary>Without a major version, the lowest: a graph that names none must not change when a later one is added.</summary>
    public NodeType? Find(string name, int? major)
    {
        IReadOnlyList<NodeType> versions = VersionsOf(name);
        for (int i = 0; i < versions.Count; i++)
        {
            if (major is null || versions[i].Major == major)
            {
                return versions[i];
            }
        }

        return null;
    }

    private void Add(string name, NodeType type)
    {
        if (Find(name, type.Major) is { } taken)
        {
            Clash ??= taken == type ? null : (name, taken, type);
            return;
        }

        if (!_versions.TryGetValue(name, out List<NodeType>? versions))
        {
            _versions[name] = versions = [];
        }

        versions.Insert(versions.Count(version => version.Major < type.Major), type);
    }
}
