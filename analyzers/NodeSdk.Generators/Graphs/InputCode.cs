using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Graphs;

/// <summary>
/// Describes a member of a graph's <c>Inputs</c> record. It has the type of the ports that it feeds where they agree, and otherwise
/// a type that follows from its schema.
/// </summary>
internal sealed class InputCode
{
    private InputCode(GraphInput input, string member, PortCode[] fedPorts)
    {
        Input = input;
        Member = member;
        Port = fedPorts.All(port => port.CanBeNamed && port.Type == fedPorts[0].Type && port.IsCustomized == fedPorts[0].IsCustomized)
            ? fedPorts.FirstOrDefault()
            : null;
        Type = Port?.Type ?? TypeOf(input.Schema);
        if (input.Schema.Default is { } value)
        {
            Default = Port?.Literal(value) ?? (Port is { IsCustomized: true } ? null : PortCode.LiteralOf(value, Type));
        }
    }

    public GraphInput Input { get; }

    /// <summary>The port whose type the member has, or null if its type follows from its schema.</summary>
    public PortCode? Port { get; }

    public string Member { get; }

    public string Type { get; }

    /// <summary>The default as a C# literal, or null if there is no default or no such literal.</summary>
    public string? Default { get; }

    public bool IsRequired => Input.IsRequired;

    public bool IsPublic => Port?.IsPublic ?? true;

    public string? Description => Input.Json.Find("description").Text;

    /// <summary>Whether the member is an <c>Optional</c>.</summary>
    public bool IsWrapped => !IsRequired && Default is null;

    /// <summary>Whether a node can be handed the member itself.</summary>
    public bool IsTyped => Port?.IsCopied != true && HasOwnDefault;

    /// <summary>Whether an output that comes straight from the input has the member's type, and is not JSON.</summary>
    public bool IsShownTyped => IsTyped || (Port is { LooksImmutable: true } && HasOwnDefault);

    private bool HasOwnDefault => !(IsWrapped && Input.Schema.Default is not null);

    public string HasValue => IsWrapped ? $"Given.{Member}.HasValue" : Conditions.True;

    public string Value => IsWrapped ? $"Given.{Member}.Value" : $"Given.{Member}";

    public string Json => Port?.ToJson(Value) ?? $"(NodeValue){Value}";

    public static InputCode[] DescribeAll(CheckedGraph graph, StepCode[] steps)
    {
        ILookup<int, FedPort> fedPorts = FindFedPorts(steps).ToLookup(port => port.Input);
        ILookup<int, string?> membersInTemplates = graph
            .Nodes.SelectMany(ReferencesIn)
            .Where(reference => reference is { Root: TemplateRoot.Inputs, Path.Length: > 0 })
            .ToLookup(reference => reference.Source.Port, reference => reference.Path[0].Text);

        Identifiers names = GraphClassEmitter.MemberNames("Inputs");
        var inputs = new InputCode[graph.Inputs.Count];
        for (int i = 0; i < inputs.Length; i++)
        {
            GraphInput input = graph.Inputs[i];
            bool portsCanHoldIt = fedPorts[i].All(port => CanHold(port.Schema, input.Schema, membersInTemplates[i]));
            PortCode[] ports = portsCanHoldIt ? [.. fedPorts[i].Select(port => port.Code)] : [];
            inputs[i] = new InputCode(input, names.Take(Identifiers.Pascal(input.Name)), ports);
        }

        return inputs;
    }

    private static IEnumerable<FedPort> FindFedPorts(StepCode[] steps) =>
        from step in steps
        from edge in step.Node.IncomingEdges.ToArray()
        where edge is { From.Node: null, Port: >= 0 } && edge.Port < step.Code.Parameters.Length
        select new FedPort(edge.From.Port, step.Code.Parameters[edge.Port], step.Node.Parameters[edge.Port].Schema);

    private static IEnumerable<Template.Reference> ReferencesIn(GraphNode node) =>
        Enumerable.Range(0, node.Parameters.Count).SelectMany(i => node.TemplateOf(i)?.References ?? []);

    /// <summary>Whether a port's record has each member that the graph asks of an input, and none that the graph forbids.</summary>
    private static bool CanHold(Schema port, Schema input, IEnumerable<string?> membersInTemplates)
    {
        if (port.Shape.Properties is not { } members)
        {
            return true;
        }

        bool hasAllNeeded = input.Required.Concat(membersInTemplates).All(name => name is not null && members.ContainsKey(name));
        bool hasNoneForbidden = input.AdditionalProperties is null || members.Keys.All(name => input.PropertyOrNull(name) is not null);
        return hasAllNeeded && hasNoneForbidden;
    }

    private static string TypeOf(Schema schema) =>
        schema.Types switch
        {
            JsonTypes.Integer => "long",
            JsonTypes.Number => "decimal",
            JsonTypes.String => "string",
            JsonTypes.Boolean => "bool",
            _ => "NodeValue",
        };

    /// <summary>A parameter that has an edge from the graph's input with the index <paramref name="Input"/>.</summary>
    private sealed record FedPort(int Input, PortCode Code, Schema Schema);
}
