namespace NodeSdk.Generators.Graphs;

/// <summary>Describes how generated code reaches a node type. It reads the JSON that <see cref="Emit.Facade"/> wrote.</summary>
internal sealed class NodeCode
{
    private readonly NodeValue _json;

    public NodeCode(NodeValue json, bool isOwn)
    {
        _json = json;
        IsOwn = isOwn;
        IsTyped = (isOwn || IsPublic) && !Has("opaque");
        Parameters = [.. json["parameters"].Items.Select(port => new PortCode(port, this, "In"))];
        Outputs = [.. json["outputs"].Items.Select(port => new PortCode(port, this, "Out"))];
    }

    /// <summary>Whether the node is declared in the project that is being built.</summary>
    public bool IsOwn { get; }

    /// <summary>Whether the node's class and records can be named. If not, it is called through slots.</summary>
    public bool IsTyped { get; }

    /// <summary>The full name of the node's facade.</summary>
    public string FullName => _json["name"].GetString();

    /// <summary>The using alias that the file being written has for the facade.</summary>
    public string Alias { get; set; } = "";

    public string Class => _json["class"].GetString();

    public string ParametersType => _json["parametersType"].GetString();

    public string OutputsType => _json["outputsType"].GetString();

    public PortCode[] Parameters { get; }

    public PortCode[] Outputs { get; }

    public bool IsPublic => Has("public");

    /// <summary>Whether the node must be called through its interface.</summary>
    public bool IsExplicit => Has("explicit");

    public bool IsPreparable => Has("preparable");

    /// <summary>Whether the parameters record can be built from the values of its ports alone.</summary>
    public bool IsCreatable => Has("creatable");

    /// <summary>Whether the node is handed all the graph's inputs.</summary>
    public bool ReadsInputs => Has("readsInputs");

    /// <summary>Whether the node's outputs may hold something that JSON cannot, and so must be checked.</summary>
    public bool ChecksOutputs => Has("checksOutputs");

    private bool Has(string flag) => _json.Find(flag).IsTrue;
}
