using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>One node of a graph, with its names resolved.</summary>
internal sealed class GraphNode(string id, int offset, NodeType? type)
{
    private IncomingEdge[] _edges = [];
    private int _edgeCount;

    /// <summary>
    /// The parsed config by parameter index: a <see cref="Template"/> or a nested <see cref="CheckedGraph"/>. A plain value has no entry.
    /// </summary>
    private Dictionary<int, object>? _settings;

    public string Id => id;

    /// <summary>Where its id stands in the file.</summary>
    public int Offset => offset;

    /// <summary>The node's type. It is null if the type is unknown, and then nothing more is reported about the node's ports.</summary>
    public NodeType? Type => type;

    /// <summary>The id or alias that the file calls its type by.</summary>
    public string TypeName { get; init; } = "";

    public PortList Parameters { get; set; } = type?.Parameters!;

    public PortList Outputs { get; set; } = type?.Outputs!;

    public string? Label { get; init; }

    public NodeValue Config { get; init; }

    /// <summary>Whether one live edge is enough for the node to run, rather than one for each port.</summary>
    public bool JoinsAny { get; init; }

    public CallPolicy Policy { get; init; } = CallPolicy.Once;

    /// <summary>Its place in <see cref="CheckedGraph.Nodes"/>.</summary>
    public int Index { get; set; }

    /// <summary>The edges that end here, in the order of the file, and then the references of its templates.</summary>
    public ReadOnlySpan<IncomingEdge> IncomingEdges => _edges.AsSpan(0, _edgeCount);

    public void Connect(IncomingEdge edge)
    {
        if (_edgeCount == _edges.Length)
        {
            Array.Resize(ref _edges, Math.Max(1, _edgeCount * 2));
        }

        _edges[_edgeCount++] = edge;
    }

    public void Set(int parameter, Template template) => SetSetting(parameter, template);

    public void Set(int parameter, CheckedGraph body) => SetSetting(parameter, body);

    /// <summary>Returns the template that a run must evaluate for a parameter, or null.</summary>
    public Template? TemplateOf(int parameter) => SettingOf(parameter) is Template template and not Template.Constant ? template : null;

    /// <summary>Returns the nested graph that a parameter holds, or null.</summary>
    public CheckedGraph? BodyOf(int parameter) => SettingOf(parameter) as CheckedGraph;

    /// <summary>Returns the constant that the graph gives a parameter, or null.</summary>
    public NodeValue? ConstantOf(int parameter) =>
        SettingOf(parameter) switch
        {
            Template.Constant constant => constant.Value,
            Template => default(NodeValue?),
            _ => ConfigOf(parameter),
        };

    /// <summary>Returns, for each parameter, whether an edge ends at it.</summary>
    public bool[] FindConnectedParameters()
    {
        bool[] hasEdge = new bool[Parameters.Count];
        foreach (IncomingEdge edge in IncomingEdges)
        {
            if (edge.Port >= 0)
            {
                hasEdge[edge.Port] = true;
            }
        }

        return hasEdge;
    }

    /// <summary>Returns the parameters that are the same in every run, as an object.</summary>
    public NodeValue FindConstants()
    {
        bool[] hasEdge = FindConnectedParameters();
        var constants = new ObjectBuilder();
        for (int i = 0; i < Parameters.Count; i++)
        {
            if (!hasEdge[i] && FallbackOf(i) is { } value)
            {
                constants.Add(Parameters[i].Name, value);
            }
        }

        return constants.Build();
    }

    /// <summary>Returns the constant that a parameter takes when no edge brings a value: its config, or else its default.</summary>
    public NodeValue? FallbackOf(int parameter)
    {
        if (TemplateOf(parameter) is not null)
        {
            return default(NodeValue?);
        }

        return ConstantOf(parameter) ?? Parameters[parameter].Schema.Default;
    }

    /// <summary>Returns the config of a parameter as it was written, or null if it has none.</summary>
    public NodeValue? ConfigOf(int parameter)
    {
        string name = Parameters[parameter].Name;
        if (Config.TryGet(name, out NodeValue exact))
        {
            return exact;
        }

        // An extra parameter takes its name from the config, so only a declared one can be spelt there in another letter case.
        if (parameter >= Parameters.DeclaredCount)
        {
            return default(NodeValue?);
        }

        foreach (Member setting in Config.Members)
        {
            if (name.Equals(setting.Name, StringComparison.OrdinalIgnoreCase))
            {
                return setting.Value;
            }
        }

        return default(NodeValue?);
    }

    /// <summary>Names the node for a message, as in <c>'sale' (shop:discount)</c>.</summary>
    public override string ToString() => Type is null ? Wording.Quote(Id) : $"{Wording.Quote(Id)} ({Type.Id})";

    private void SetSetting(int parameter, object setting)
    {
        _settings ??= [];
        _settings[parameter] = setting;
    }

    private object? SettingOf(int parameter) =>
        _settings is not null && _settings.TryGetValue(parameter, out object? setting) ? setting : null;
}
