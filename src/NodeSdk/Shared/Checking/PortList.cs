using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>
/// Parameters or outputs, in the order of their slots: those of a node type, and any that one node of a graph adds to them.
/// </summary>
internal sealed class PortList
{
    private readonly List<Port> _ports;

    /// <summary>The indexes of the ports that one node added, by name. It is null in a node type's own list.</summary>
    private readonly Dictionary<string, int>? _added;

    public PortList(NodeValue json)
    {
        Schema = SchemaReader.ReadGenerated(json);
        OriginalJson = json;
        _ports = [.. json["properties"].Members.Select(ReadPort)];
        Json = json.With("properties", NodeValue.CreateObject(_ports.Select(port => (port.Name, port.Json))));
        DeclaredCount = _ports.Count;
        AcceptsExtraParameters = json.Find("x-extra-parameters").IsTrue;
        BranchesFrom = json.Find("x-branches-from").Text;
    }

    private PortList(PortList declared)
    {
        Schema = declared.Schema;
        OriginalJson = declared.OriginalJson;
        Json = declared.Json;
        DeclaredCount = declared.DeclaredCount;
        AcceptsExtraParameters = declared.AcceptsExtraParameters;
        BranchesFrom = declared.BranchesFrom;
        _ports = [.. declared._ports];
        _added = new(StringComparer.OrdinalIgnoreCase);
    }

    public Schema Schema { get; }

    /// <summary>The schema as it was given.</summary>
    public NodeValue OriginalJson { get; }

    /// <summary>The schema as it may be shown: a secret's default, which may be the application's own key, is left out.</summary>
    public NodeValue Json { get; }

    public IReadOnlyList<Port> All => _ports;

    public int Count => _ports.Count;

    /// <summary>How many of the ports the node's class declares. The added ones follow them.</summary>
    public int DeclaredCount { get; }

    /// <summary>Whether a graph may wire and configure parameters of any name.</summary>
    public bool AcceptsExtraParameters { get; }

    /// <summary>The parameter whose config names further branches.</summary>
    public string? BranchesFrom { get; }

    public IEnumerable<string> Names => _ports.Select(port => port.Name);

    public Port this[int index] => _ports[index];

    /// <summary>Finds a port in any letter case; -1 if there is none.</summary>
    public int IndexOf(ReadOnlySpan<char> name)
    {
        for (int i = 0; i < DeclaredCount; i++)
        {
            if (name.Equals(_ports[i].Name.AsSpan(), StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

#if NET
        return _added is not null && _added.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int index) ? index : -1;
#else
        return _added is not null && _added.TryGetValue(name.ToString(), out int index) ? index : -1;
#endif
    }

    /// <summary>Returns this list with one more port. A type's own list is copied first, since all its nodes share that.</summary>
    public PortList With(Port port)
    {
        PortList list = _added is null ? new PortList(this) : this;
        list._added![port.Name] = list.Count;
        list._ports.Add(port);
        return list;
    }

    private Port ReadPort(Member port)
    {
        NodeValue shown = port.Value.Find("x-secret").IsTrue ? port.Value.Without("default") : port.Value;
        return new Port(port.Name, shown, Schema.Properties![port.Name], Schema.Required.Contains(port.Name));
    }
}
