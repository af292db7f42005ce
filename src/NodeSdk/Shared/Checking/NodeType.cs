using System.Globalization;

namespace NodeSdk.Checking;

/// <summary>
/// What checking a graph needs to know of a node type. All of it follows from the node's three generated JSON
/// documents, so the runtime and the generator see the same thing.
/// </summary>
internal sealed class NodeType
{
    private readonly Func<(NodeValue Parameters, NodeValue Outputs)> _readSchemas;

    /// <summary>Creates a type whose schemas are read on first use, since a graph uses few of a large catalog's types.</summary>
    public NodeType(NodeValue metadata, Func<(NodeValue Parameters, NodeValue Outputs)> readSchemas)
    {
        Metadata = metadata;
        Id = metadata["id"].GetString();
        Major = MajorOf(metadata["version"].GetString());
        IsAsync = metadata.Find("async").IsTrue;
        IsDeprecated = metadata.Find("deprecated").IsTrue;
        NeverRuns = metadata.Find("neverRuns").IsTrue;
        Origin = this;
        _readSchemas = readSchemas;
    }

    public NodeValue Metadata { get; }

    /// <summary>The type as it was generated, before any override.</summary>
    public NodeType Origin { get; private init; }

    public string Id { get; }

    public int Major { get; }

    public IEnumerable<string> Aliases => Metadata.Find("aliases").Items.Select(alias => alias.GetString());

    public bool IsAsync { get; }

    public bool IsDeprecated { get; }

    public bool NeverRuns { get; }

    public PortList Parameters => Ports.Parameters;

    public PortList Outputs => Ports.Outputs;

    private PortLists Ports
    {
        get
        {
            if (field is null)
            {
                // Threads that race here must all get the same lists.
                Interlocked.CompareExchange(ref field, new PortLists(_readSchemas()), null);
            }

            return field;
        }
    }

    /// <summary>Reads metadata that has both schemas among its members.</summary>
    public static NodeType FromManifest(NodeValue manifest) => new(manifest, () => (manifest["parameterSchema"], manifest["outputSchema"]));

    /// <summary>Whether the text is <c>namespace:name</c> in lower-case letters, digits and hyphens.</summary>
    public static bool IsId(string text) =>
        text.Split(':') is [{ Length: > 0 }, { Length: > 0 }]
        && text.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-' or ':');

    /// <summary>Creates an overridden type or a preset, which has the same <see cref="Origin"/> as this.</summary>
    public NodeType Derive(NodeValue metadata, NodeValue parameters, NodeValue outputs) =>
        new(metadata, () => (parameters, outputs)) { Origin = Origin };

    public static int MajorOf(string version) => int.Parse(version.Split('.')[0], CultureInfo.InvariantCulture);

    private sealed class PortLists((NodeValue Parameters, NodeValue Outputs) schemas)
    {
        public PortList Parameters { get; } = new(schemas.Parameters);

        public PortList Outputs { get; } = new(schemas.Outputs);
    }
}
