using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>One node of a graph, with its names resolved.</summary>
internal sealed class GraphNode(string id, int offset, NodeType? type)
{
    private Wire[] _wires = [];
    private int _wireCount;

    /// <summary>What checking made of the config of a parameter, where that is more than the value as written.</summary>
    private Dictionary<int, object>? _settings;

    public string Id => id;

    /// <summary>Where its id stands in the file.</summary>
    public int Offset => offset;

    /// <summary>Null where the type is unknown, and then nothing more is reported about the node's ports.</summary>
    public NodeType? Type => type;

    /// <summary>The id or alias that the file calls its type by.</summary>
    public string TypeName { get; init; } = "";

    public PortList Parameters { get; set; } = type?.Parameters!;

    public PortList Outputs { get; set; } = type?.Outputs!;

    public string? Label { get; init; }

    public NodeValue Config { get; init; }

    public bool JoinsAny { get; init; }

    public CallPolicy Policy { get; init; } = CallPolicy.Once;

    /// <summary>Its place in <see cref="CheckedGraph.Nodes"/>.</summary>
    public int Index { get; set; }

    /// <summary>The edges that end here, in the order of the file, and then the references of its templates.</summary>
    public ReadOnlySpan<Wire> Wires => _wires.AsSpan(0, _wireCount);

    public void Connect(Wire wire)
    {
        if (_wireCount == _wires.Length)
        {
            Array.Resize(ref _wires, Math.Max(1, _wireCount * 2));
        }

        _wires[_wireCount++] = wire;
    }

    public void Set(int parameter, Template template) => (_settings ??= [])[parameter] = template;

    public void Set(int parameter, CheckedGraph body) => (_settings ??= [])[parameter] = body;

    /// <summary>The template that a run must evaluate for a parameter, or null.</summary>
    public Template? TemplateOf(int parameter) => SettingOf(parameter) is Template template and not Template.Constant ? template : null;

    public CheckedGraph? BodyOf(int parameter) => SettingOf(parameter) as CheckedGraph;

    /// <summary>The constant that the graph gives a parameter, or null.</summary>
    public NodeValue? ConstantOf(int parameter) =>
        SettingOf(parameter) switch
        {
            Template.Constant constant => constant.Value,
            Template => default(NodeValue?),
            _ => ConfigOf(parameter),
        };

    /// <summary>For each parameter, whether an edge ends at it.</summary>
    public bool[] FindWired()
    {
        bool[] isWired = new bool[Parameters.Count];
        foreach (Wire wire in Wires)
        {
            if (wire.Port >= 0)
            {
                isWired[wire.Port] = true;
            }
        }

        return isWired;
    }

    /// <summary>The parameters that are the same in every run, as an object.</summary>
    public NodeValue FindConstants()
    {
        bool[] isWired = FindWired();
        var constants = new ObjectBuilder();
        for (int i = 0; i < Parameters.Count; i++)
        {
            if (!isWired[i] && FallbackOf(i) is { } value)
            {
                constants.Add(Parameters[i].Name, value);
            }
        }

        return constants.Build();
    }

    /// <summary>The constant that a parameter takes when no wire brings a value: its config, or else its default.</summary>
    public NodeValue? FallbackOf(int parameter) =>
        TemplateOf(parameter) is null ? ConstantOf(parameter) ?? Parameters[parameter].Schema.Default : default(NodeValue?);

    /// <summary>The config of a parameter, as it was written.</summary>
    public NodeValue? ConfigOf(int parameter)
    {
        // An extra parameter has its name from its config, so that matches exactly.
        string name = Parameters[parameter].Name;
        if (Config.TryGet(name, out NodeValue exact))
        {
            return exact;
        }

        foreach (Member setting in parameter < Parameters.DeclaredCount ? Config.Members : [])
        {
            if (name.Equals(setting.Name, StringComparison.OrdinalIgnoreCase))
            {
                return setting.Value;
            }
        }

        return default(NodeValue?);
    }

    /// <summary>For example <c>'sale' (shop:discount)</c>.</summary>
    public override string ToString() => Type is null ? Wording.Quote(Id) : $"{Wording.Quote(Id)} ({Type.Id})";

    private object? SettingOf(int parameter) =>
        _settings is not null && _settings.TryGetValue(parameter, out object? setting) ? setting : null;
}

/// <summary>Where an edge starts: a port of a node or, with no node, an input of the graph.</summary>
internal readonly record struct Source(GraphNode? Node, int Port)
{
    public const int Completed = -1;
    public const int Error = -2;
}

/// <summary>An edge, as its target sees it. <paramref name="Port"/> is a parameter, or one of the constants.</summary>
internal readonly record struct Wire(Source From, int Port, int Offset)
{
    public const int Control = -1;

    /// <summary>A template's reference, which counts as a wired port of its own.</summary>
    public const int Reference = -2;

    /// <summary>A template's reference that has a fallback.</summary>
    public const int OrderOnly = -3;
}
