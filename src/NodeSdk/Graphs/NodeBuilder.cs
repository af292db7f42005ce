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
        (Json, _onConfig) = (json, onConfig);
        Id = KeyedObject.Find(json, "id").Text ?? "";
        Type = catalog.Find(
            KeyedObject.Find(json, "type").Text ?? "",
            Numbers.TryGetInt64(KeyedObject.Find(json, "version"), out long major) ? (int)major : null
        );
    }

    /// <summary>The node's id.</summary>
    public string Id { get; }

    /// <summary>Its type; null where the catalog does not have that, and then its ports go unchecked.</summary>
    public NodeDescriptor? Type { get; }

    /// <summary>Its error port.</summary>
    public EdgeEnd Error => this["error"];

    /// <summary>The bare node: as a source it means "completed", and as a target "may run".</summary>
    public EdgeEnd Control => new(Id, null);

    internal NodeValue Json { get; private set; }

    /// <summary>The nodes that its templates refer to.</summary>
    internal IEnumerable<string> Referenced =>
        KeyedObject
            .Find(Json, "config")
            .Members.Where(setting =>
                Type?.Parameters.Any(port =>
                    port.Name.Equals(setting.Name, StringComparison.OrdinalIgnoreCase) && port.Schema.TryGet("x-subgraph", out _)
                ) != true
            )
            .SelectMany(setting => ReferencedBy(setting.Value));

    /// <summary>One of its ports, as the end of an edge.</summary>
    public EdgeEnd this[string port] => new(Id, port);

    /// <summary>Sets a parameter's config.</summary>
    /// <exception cref="ArgumentException">The node has no such parameter that is configurable.</exception>
    public NodeBuilder Set(string parameter, NodeValue value)
    {
        CheckParameter(parameter, forWire: false);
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

    /// <summary>Sets the time for each attempt.</summary>
    public NodeBuilder WithTimeout(TimeSpan timeout) =>
        Change(JsonEdits.Set(Json, "timeoutMs", (NodeValue)(long)timeout.TotalMilliseconds));

    /// <summary>Sets the retry policy. The first try counts.</summary>
    public NodeBuilder WithRetry(int maxAttempts, TimeSpan delay = default, bool exponential = false) =>
        Change(
            JsonEdits.Set(
                Json,
                "retry",
                NodeValue.CreateObject(
                    ("maxAttempts", maxAttempts),
                    ("delayMs", (long)delay.TotalMilliseconds),
                    ("backoff", exponential ? "exponential" : "fixed")
                )
            )
        );

    internal void CheckParameter(string? name, bool forWire)
    {
        if (name is null || Type?.Type.Parameters is not { } ports)
        {
            return;
        }

        int index = ports.IndexOf(name);
        if (index < 0 ? !ports.TakesExtras : !(forWire ? ports[index].IsConnectable : ports[index].IsConfigurable))
        {
            throw new ArgumentException(
                index < 0
                    ? $"Node '{Id}' ({Type.Id}) has no parameter {Wording.Quote(name)}.{NearestName.Suggest(name, ports.Names)}"
                    : $"The parameter '{name}' of node '{Id}' ({Type.Id}) is not {(forWire ? "connectable" : "configurable")}."
            );
        }
    }

    internal void CheckOutput(string? name)
    {
        if (
            name is not null
            && Type?.Type.Outputs is { BranchesFrom: null } ports
            && ports.IndexOf(name) < 0
            && !name.Equals("error", StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new ArgumentException(
                $"Node '{Id}' ({Type.Id}) has no output {Wording.Quote(name)}.{NearestName.Suggest(name, ports.Names)}"
            );
        }
    }

    private static IEnumerable<string> ReferencedBy(NodeValue value)
    {
        try
        {
            return value.Text is null
                ? value.Items.Concat(value.Members.Select(member => member.Value)).SelectMany(ReferencedBy)
                : TemplateParser
                    .Parse(value.Text)
                    .OfType<Template.Reference>()
                    .Where(r => r is { Root: TemplateRoot.Nodes, Path: [{ Text: not null }, ..] })
                    .Select(r => r.Path[0].Text!);
        }
        catch (FormatException)
        {
            // Checking the graph reports it.
            return [];
        }
    }

    private NodeBuilder Change(NodeValue json)
    {
        Json = json;
        return this;
    }
}
