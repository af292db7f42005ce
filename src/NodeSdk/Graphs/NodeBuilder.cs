using NodeSdk.Checking;
using NodeSdk.Graphs;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>One node of a <see cref="GraphBuilder"/>.</summary>
public sealed class NodeBuilder
{
    private readonly Action<NodeValue> _onConfig;

    internal NodeBuilder(NodeValue json, NodeCatalog catalog, Action<NodeValue> onConfig)
    {
        Json = json;
        _onConfig = onConfig;
        Id = KeyedObject.Find(json, "id").Text ?? "";
        Type = catalog.Find(
            KeyedObject.Find(json, "type").Text ?? "",
            Numbers.TryGetInt64(KeyedObject.Find(json, "version"), out long major) ? (int)major : null
        );
    }

    /// <summary>The node's id.</summary>
    public string Id { get; }

    /// <summary>The node's type. It is null if the catalog does not have the type, and the node's ports are then not checked.</summary>
    public NodeDescriptor? Type { get; }

    /// <summary>The node's error port, as the start of an edge.</summary>
    public EdgeEnd Error => this["error"];

    /// <summary>
    /// The node itself, as an end of a control edge. The target of such an edge runs only after its source has completed.
    /// </summary>
    public EdgeEnd Control => new(Id, null);

    internal NodeValue Json { get; private set; }

    /// <summary>The ids of the nodes that its templates refer to.</summary>
    internal IEnumerable<string> Referenced =>
        KeyedObject
            .Find(Json, "config")
            .Members.Where(setting => !HoldsGraph(setting.Name))
            .SelectMany(setting => ReferencedBy(setting.Value));

    /// <summary>One of the node's ports, as an end of an edge.</summary>
    public EdgeEnd this[string port] => new(Id, port);

    /// <summary>Sets a parameter's config.</summary>
    /// <exception cref="ArgumentException">The node has no such parameter that is configurable.</exception>
    public NodeBuilder Set(string parameter, NodeValue value)
    {
        CheckParameter(parameter, forEdge: false);
        _onConfig(value);
        return Change(JsonEdits.SetIn(Json, "config", parameter, value));
    }

    /// <summary>Removes a parameter's config, if it has any.</summary>
    public NodeBuilder Unset(string parameter) => Change(JsonEdits.SetIn(Json, "config", parameter, null));

    /// <summary>Sets the name shown to people.</summary>
    public NodeBuilder WithLabel(string label) => Change(JsonEdits.Set(Json, "label", (NodeValue)label));

    /// <summary>Sets where an editor draws the node.</summary>
    public NodeBuilder WithPosition(double x, double y) =>
        Change(JsonEdits.Set(Json, "position", NodeValue.CreateObject(("x", x), ("y", y))));

    /// <summary>Sets whether one live edge is enough for the node to run.</summary>
    public NodeBuilder WithJoinAny(bool any = true) => Change(JsonEdits.Set(Json, "join", (NodeValue)(any ? "any" : "all")));

    /// <summary>Sets the timeout for each attempt.</summary>
    public NodeBuilder WithTimeout(TimeSpan timeout) =>
        Change(JsonEdits.Set(Json, "timeoutMs", (NodeValue)(long)timeout.TotalMilliseconds));

    /// <summary>Sets the retry policy. <paramref name="maxAttempts"/> includes the first attempt.</summary>
    public NodeBuilder WithRetry(int maxAttempts, TimeSpan delay = default, bool exponential = false)
    {
        NodeValue retry = NodeValue.CreateObject(
            ("maxAttempts", maxAttempts),
            ("delayMs", (long)delay.TotalMilliseconds),
            ("backoff", exponential ? "exponential" : "fixed")
        );
        return Change(JsonEdits.Set(Json, "retry", retry));
    }

    internal void CheckParameter(string? name, bool forEdge)
    {
        if (name is null || Type?.Type.Parameters is not { } ports)
        {
            return;
        }

        int index = ports.IndexOf(name);
        if (index < 0)
        {
            if (ports.AcceptsExtraParameters)
            {
                return;
            }

            string suggestion = NearestName.Suggest(name, ports.Names);
            throw new ArgumentException($"Node '{Id}' ({Type.Id}) has no parameter {Wording.Quote(name)}.{suggestion}");
        }

        bool isAllowed = forEdge ? ports[index].IsConnectable : ports[index].IsConfigurable;
        if (!isAllowed)
        {
            string needed = forEdge ? "connectable" : "configurable";
            throw new ArgumentException($"The parameter '{name}' of node '{Id}' ({Type.Id}) is not {needed}.");
        }
    }

    internal void CheckOutput(string? name)
    {
        if (name is null || Type?.Type.Outputs is not { BranchesFrom: null } ports)
        {
            return;
        }

        if (ports.IndexOf(name) < 0 && !name.Equals("error", StringComparison.OrdinalIgnoreCase))
        {
            string suggestion = NearestName.Suggest(name, ports.Names);
            throw new ArgumentException($"Node '{Id}' ({Type.Id}) has no output {Wording.Quote(name)}.{suggestion}");
        }
    }

    private static IEnumerable<string> ReferencedBy(NodeValue value)
    {
        if (value.Text is not { } text)
        {
            return value.Items.Concat(value.Members.Select(member => member.Value)).SelectMany(ReferencedBy);
        }

        try
        {
            return TemplateParser
                .Parse(text)
                .OfType<Template.Reference>()
                .Where(reference => reference is { Root: TemplateRoot.Nodes, Path: [{ Text: not null }, ..] })
                .Select(reference => reference.Path[0].Text!);
        }
        catch (FormatException)
        {
            // A malformed template is reported when the graph is checked.
            return [];
        }
    }

    /// <summary>Whether a parameter holds a nested graph, whose templates refer to that graph's own nodes.</summary>
    private bool HoldsGraph(string parameter) =>
        Type is not null
        && Type.Parameters.Any(port =>
            port.Name.Equals(parameter, StringComparison.OrdinalIgnoreCase) && port.Schema.TryGet("x-subgraph", out _)
        );

    private NodeBuilder Change(NodeValue json)
    {
        Json = json;
        return this;
    }
}
