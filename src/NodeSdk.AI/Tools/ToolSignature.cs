using NodeSdk.Checking;

namespace NodeSdk.AI.Tools;

/// <summary>What a model is shown of a node or a graph, and the check that its arguments keep to that. Their values are checked by the run, like any others.</summary>
internal sealed class ToolSignature
{
    private const int LongestName = 64;

    private readonly Parameter[] _all;
    private readonly string[] _shown;

    /// <exception cref="ArgumentException">What is fixed does not fit the parameters.</exception>
    private ToolSignature(string id, string description, Parameter[] parameters, NodeValue definitions, NodeValue given, bool takesExtras)
    {
        (Id, Description, _all) = (id, description, parameters);
        string[] isFixed =
            given.Kind == NodeValueKind.Object
                ? [.. Respell(given).Members.Select(member => member.Name)]
                : throw new ArgumentException("What is fixed must be an object.");
        if (!takesExtras && isFixed.Except(parameters.Select(parameter => parameter.Name)).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException(
                $"{Wording.Quote(id)} has no parameter {Wording.Quote(unknown)}.{NearestName.SuggestOrList(unknown, parameters.Select(parameter => parameter.Name), "It has")}"
            );
        }

        // Fixed values arrive with each call, and an agent's tools are planned before that.
        if (id == Agents.Agent.TypeId && isFixed.Contains("tools"))
        {
            throw new ArgumentException(
                $"{Wording.Quote(id)} has no tools when it is a tool by itself. Put the node in a graph, and make that the tool."
            );
        }

        Parameter[] open = [.. parameters.Where(parameter => !isFixed.Contains(parameter.Name))],
            shown = [.. open.Where(parameter => !parameter.IsHidden)];
        if (Array.Find(open, parameter => parameter is { IsHidden: true, IsRequired: true }) is { } needed)
        {
            throw new ArgumentException($"{Wording.Quote(id)} needs '{needed.Name}', which a model may not set. Give it a fixed value.");
        }

        _shown = [.. shown.Select(parameter => parameter.Name)];
        ObjectBuilder schema = new()
        {
            { "type", "object" },
            { "properties", NodeValue.CreateObject(shown.Select(parameter => (parameter.Name, Plain(parameter.Schema)))) },
            { "required", ObjectBuilder.Strings(shown.Where(parameter => parameter.IsRequired).Select(parameter => parameter.Name)) },
            { "additionalProperties", false },
        };
        schema.AddUnlessNull("$defs", shown.Any(parameter => Refers(parameter.Schema)) ? MapValues(definitions, Plain) : default);
        InputSchema = schema.Build();
    }

    public string Id { get; }

    public string Description { get; }

    public NodeValue InputSchema { get; }

    public NodeValue OutputSchema { get; private init; }

    /// <summary>A literal parameter is one where data must never become code, and what a model writes is data.</summary>
    public static ToolSignature Of(NodeDescriptor node, NodeValue given) =>
        new(
            node.Id,
            node.Description ?? node.Label,
            [
                .. node.Type.Parameters.All.Select(port => new Parameter(
                    port.Name,
                    port.Json,
                    port.IsRequired,
                    port.Schema.HoldsSecrets,
                    IsBarred: port is { IsLiteral: true } or { SubgraphInputs: not null } or { IsConnectable: false, IsConfigurable: false }
                )),
            ],
            node.ParameterSchema.Find("$defs"),
            given,
            node.Type.Parameters.TakesExtras
        )
        {
            OutputSchema = Outputs(node.Type.Outputs.All.Select(port => (port.Name, port.Schema.HoldsSecrets ? default : port.Json))),
        };

    public static ToolSignature Of(CheckedGraph graph, NodeValue given) =>
        new(
            graph.Id,
            KeyedObject.Find(KeyedObject.Find(graph.Problems.File.Root, "meta"), "description").Text ?? $"Runs the workflow {graph.Id}.",
            [
                .. graph.Inputs.Select(input => new Parameter(
                    input.Name,
                    input.Json,
                    input.IsRequired,
                    input.Schema.HidesValues || input.Schema.HoldsSecrets,
                    IsBarred: false
                )),
            ],
            default,
            given,
            takesExtras: false
        )
        {
            OutputSchema = Outputs(
                graph.Outputs.Select(output =>
                    (
                        output.Name,
                        output.From switch
                        {
                            { Port: < 0 } => default,
                            _ when graph.SchemaOf(output.From) is { HoldsSecrets: true } or { HidesValues: true } => default,
                            { Node: { } node } => node.Outputs[output.From.Port].Json,
                            _ => graph.Inputs[output.From.Port].Json,
                        }
                    )
                )
            ),
        };

    /// <summary>Providers allow only letters, digits, underscores and hyphens in a tool's name.</summary>
    public static string NameFor(string id) =>
        string.Concat(id.Take(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) || c == '-' ? c : '_'));

    /// <summary>An exception's message is for the operator, and may say more than a model should pass on.</summary>
    public static NodeValue Failure(NodeError error) =>
        NodeValue.CreateObject(
            (
                "error",
                NodeValue.CreateObject(
                    ("code", error.Code),
                    ("message", error.Code == NodeErrorCode.INTERNAL_ERROR ? "The tool failed unexpectedly." : error.Message),
                    ("retryable", error.Retryable)
                )
            )
        );

    public bool IsSecret(string name) => Find(name)?.IsSecret == true;

    /// <summary>Fixed values under the parameters' own spelling, since a graph file may use any letter case.</summary>
    public NodeValue Respell(NodeValue given) =>
        NodeValue.CreateObject(given.Members.Select(member => (Find(member.Name)?.Name ?? member.Name, member.Value)));

    /// <summary>Joins a model's arguments to the fixed ones. Returns why it cannot, or null.</summary>
    public NodeError? Bind(NodeValue arguments, NodeValue given, out NodeValue inputs)
    {
        string? unknown = arguments.Members.Select(member => member.Name).Except(_shown).FirstOrDefault();
        inputs = unknown is null ? NodeValue.FromMembers([.. Respell(given).Members, .. arguments.Members]) : default;
        return arguments.Kind != NodeValueKind.Object
                ? new NodeError(NodeErrorCode.VALIDATION_ERROR, "The arguments are not a valid JSON object.")
            : unknown is null ? null
            : new NodeError(
                NodeErrorCode.VALIDATION_ERROR,
                $"The tool has no parameter {Wording.Quote(unknown)}.{NearestName.SuggestOrList(unknown, _shown, "It has")}"
            );
    }

    /// <summary>A port that is masked, or whose schema points into its node's, may be anything.</summary>
    private static NodeValue Outputs(IEnumerable<(string Name, NodeValue Schema)> outputs) =>
        NodeValue.CreateObject(
            ("type", "object"),
            (
                "properties",
                NodeValue.CreateObject(
                    outputs.Select(output => (output.Name, Refers(output.Schema) ? NodeValue.CreateObject() : Plain(output.Schema)))
                )
            )
        );

    private static bool Refers(NodeValue schema) =>
        schema.Members.Any(member => member.Name == "$ref" || Refers(member.Value)) || schema.Items.Any(Refers);

    private static NodeValue MapValues(NodeValue map, Func<NodeValue, NodeValue> change) =>
        NodeValue.CreateObject(map.Members.Select(member => (member.Name, change(member.Value))));

    /// <summary>A schema without our own keywords, which some providers refuse, and always an object.</summary>
    private static NodeValue Plain(NodeValue schema) =>
        schema.Kind == NodeValueKind.Boolean && !schema.IsTrue
            ? NodeValue.CreateObject(("not", NodeValue.CreateObject()))
            : NodeValue.CreateObject(
                from keyword in schema.Members
                where !keyword.Name.StartsWith("x-", StringComparison.OrdinalIgnoreCase) && keyword.Name is not ("optional" or "$schema")
                select (
                    keyword.Name,
                    keyword.Name switch
                    {
                        "properties" => MapValues(keyword.Value, Plain),
                        "items" or "additionalProperties" when keyword.Value.Kind == NodeValueKind.Object => Plain(keyword.Value),
                        "anyOf" or "allOf" or "oneOf" => NodeValue.CreateArray(keyword.Value.Items.Select(Plain)),
                        _ => keyword.Value,
                    }
                )
            );

    private Parameter? Find(string name) =>
        Array.Find(_all, parameter => parameter.Name == name)
        ?? Array.Find(_all, parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private sealed record Parameter(string Name, NodeValue Schema, bool IsRequired, bool IsSecret, bool IsBarred)
    {
        public bool IsHidden => IsSecret || IsBarred;
    }
}
