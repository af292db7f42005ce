using NodeSdk.Schemas;

namespace NodeSdk.Checking;

/// <summary>A node type's parameters or outputs, in the order of their slots.</summary>
internal sealed class PortList
{
    public PortList(NodeValue json)
    {
        Schema = SchemaReader.ReadGenerated(json);
        Source = json;
        All = [.. json["properties"].Members.Select(port => new Port(port.Name, WithoutSecret(port.Value), Schema.Properties![port.Name], Schema.Required.Contains(port.Name)))];
        Json = json.With("properties", NodeValue.CreateObject(All.Select(port => (port.Name, port.Json))));
    }

    public Schema Schema { get; }

    /// <summary>The schema as it was given.</summary>
    public NodeValue Source { get; }

    /// <summary>The schema as it may be shown: a secret's default, which may be the host's own key, is left out.</summary>
    public NodeValue Json { get; }

    public Port[] All { get; }

    public IEnumerable<string> Names => All.Select(port => port.Name);

    /// <summary>Finds a port in any letter case; -1 if there is none.</summary>
    public int IndexOf(ReadOnlySpan<char> name)
    {
        int index = All.Length - 1;
        while (index >= 0 && !name.Equals(All[index].Name.AsSpan(), StringComparison.OrdinalIgnoreCase))
        {
            index--;
        }

        return index;
    }

    private static NodeValue WithoutSecret(NodeValue port) => port.Find("x-secret").IsTrue ? port.Without("default") : port;
}
