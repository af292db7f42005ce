using NodeSdk.Schemas;

namespace NodeSdk.Checking;

/// <summary>
/// What checking a graph needs to know of a node type. All of it follows from the node's three generated JSON
/// documents, so the runtime and the generator see the same thing.
/// </summary>
internal sealed class NodeType
{
    private readonly Func<(NodeValue Parameters, NodeValue Outputs)> _readSchemas;

    /// <summary>The schemas are read on first use: a graph uses few of a large catalog's types.</summary>
    public NodeType(NodeValue metadata, Func<(NodeValue Parameters, NodeValue Outputs)> readSchemas)
    {
        Metadata = metadata;
        Id = metadata["id"].GetString();
        Major = MajorOf(metadata["version"].GetString());
        _readSchemas = readSchemas;
    }

    public NodeValue Metadata { get; }

    public string Id { get; }

    public int Major { get; }

    public IEnumerable<string> Aliases => Metadata.Find("aliases").Items.Select(alias => alias.GetString());

    public bool IsAsync => Metadata.Find("async").IsTrue;

    public bool IsDeprecated => Metadata.Find("deprecated").IsTrue;

    public PortList Parameters => Ports.Parameters;

    public PortList Outputs => Ports.Outputs;

    private BothPorts Ports => field ?? Interlocked.CompareExchange(ref field, new BothPorts(_readSchemas()), null) ?? field;

    public static int MajorOf(string version) => int.Parse(version.Split('.')[0], System.Globalization.CultureInfo.InvariantCulture);

    private sealed class BothPorts((NodeValue Parameters, NodeValue Outputs) schemas)
    {
        public PortList Parameters { get; } = new(schemas.Parameters);

        public PortList Outputs { get; } = new(schemas.Outputs);
    }
}

/// <summary>A node type's parameters or outputs, in the order of their slots.</summary>
internal sealed class PortList
{
    public PortList(NodeValue json)
    {
        Schema schema = SchemaReader.ReadGenerated(json);
        Json = json;
        All = [.. json.Find("properties").Members.Select(port => new Port(port.Name, port.Value, schema.Properties![port.Name], schema.Required.Contains(port.Name)))];
    }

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
}

/// <summary>A parameter or an output. An output that is not required may be absent.</summary>
internal sealed record Port(string Name, NodeValue Json, Schema Schema, bool IsRequired)
{
    public bool IsConnectable { get; } = Json.Find("x-connectable").IsTrue;

    public bool IsConfigurable { get; } = Json.Find("x-configurable").IsTrue;

    public bool IsBranch { get; } = Json.Find("x-branch").IsTrue;

    /// <summary>Whether its C# type lets a node change the value.</summary>
    public bool IsMutable { get; } = Json.Find("x-mutable").IsTrue;
}
