using System.Diagnostics.CodeAnalysis;
using NodeSdk.AI.Agents;
using NodeSdk.Checking;

namespace NodeSdk.AI.Tools;

/// <summary>
/// Describes a node or a graph to a model, and checks that a call names only parameters that the model was shown. The values of the
/// arguments are checked by the run, like any others.
/// </summary>
/// <remarks>Fixed values are those that the tool's author gives to every call. The model neither sees nor can change them.</remarks>
internal sealed class ToolSignature
{
    private const int MaxNameLength = 64;

    private readonly ToolParameter[] _parameters;
    private readonly string[] _shownNames;

    /// <exception cref="ArgumentException">The fixed values do not fit the parameters.</exception>
    private ToolSignature(
        string id,
        string description,
        ToolParameter[] parameters,
        NodeValue definitions,
        NodeValue fixedValues,
        bool allowsExtraParameters
    )
    {
        Id = id;
        Description = description;
        _parameters = parameters;

        string[] fixedNames = CheckFixedValues(fixedValues, allowsExtraParameters);
        ToolParameter[] notFixed = [.. parameters.Where(parameter => !fixedNames.Contains(parameter.Name))];
        if (Array.Find(notFixed, parameter => parameter is { IsHidden: true, IsRequired: true }) is { } missing)
        {
            throw new ArgumentException($"{Wording.Quote(id)} needs '{missing.Name}', which a model may not set. Give it a fixed value.");
        }

        ToolParameter[] shown = [.. notFixed.Where(parameter => !parameter.IsHidden)];
        _shownNames = [.. shown.Select(parameter => parameter.Name)];
        InputSchema = ToolSchemas.ForInputs(shown, definitions);
    }

    /// <summary>The id of the node type or graph.</summary>
    public string Id { get; }

    public string Description { get; }

    public NodeValue InputSchema { get; }

    public NodeValue OutputSchema { get; private init; }

    public static ToolSignature Of(NodeDescriptor node, NodeValue fixedValues)
    {
        string description = node.Description ?? node.Label;
        ToolParameter[] parameters = [.. node.Type.Parameters.All.Select(ToParameter)];
        NodeValue definitions = node.ParameterSchema.Find("$defs");

        // An output with secrets is masked, and then no longer fits its schema.
        var outputs = node.Type.Outputs.All.Select(port => (port.Name, port.Schema.HoldsSecrets ? NodeValue.Null : port.Json));
        return new ToolSignature(node.Id, description, parameters, definitions, fixedValues, node.Type.Parameters.AcceptsExtraParameters)
        {
            OutputSchema = ToolSchemas.ForOutputs(outputs),
        };
    }

    public static ToolSignature Of(CheckedGraph graph, NodeValue fixedValues)
    {
        NodeValue meta = KeyedObject.Find(graph.Problems.File.Root, "meta");
        string description = KeyedObject.Find(meta, "description").Text ?? $"Runs the workflow {graph.Id}.";
        ToolParameter[] parameters = [.. graph.Inputs.Select(ToParameter)];
        var outputs = graph.Outputs.Select(output => (output.Name, SchemaOf(output.From, graph)));
        return new ToolSignature(graph.Id, description, parameters, definitions: default, fixedValues, allowsExtraParameters: false)
        {
            OutputSchema = ToolSchemas.ForOutputs(outputs),
        };
    }

    /// <summary>Makes a tool's name from an id. Providers allow only letters, digits, underscores and hyphens in one.</summary>
    public static string NameFor(string id) =>
        string.Concat(id.Take(MaxNameLength).Select(c => char.IsAsciiLetterOrDigit(c) || c == '-' ? c : '_'));

    /// <summary>Creates the object that tells a model that its call failed.</summary>
    public static NodeValue Failure(NodeError error)
    {
        // An exception's message is for the operator, and may say more than a model should pass on.
        string message = error.Code == NodeErrorCode.INTERNAL_ERROR ? "The tool failed unexpectedly." : error.Message;
        NodeValue json = NodeValue.CreateObject(("code", error.Code), ("message", message), ("retryable", error.Retryable));
        return NodeValue.CreateObject(("error", json));
    }

    /// <summary>Tells whether a graph's input is or holds a secret, which hides it from a model.</summary>
    public static bool IsSecretInput(GraphInput input) => input.Schema.HidesValues || input.Schema.HoldsSecrets;

    public bool IsSecret(string name) => FindParameter(name)?.IsSecret == true;

    /// <summary>Spells the names of fixed values as the parameters do, since a graph file may use any letter case.</summary>
    public NodeValue NormalizeNames(NodeValue fixedValues) =>
        NodeValue.CreateObject(fixedValues.Members.Select(member => (FindParameter(member.Name)?.Name ?? member.Name, member.Value)));

    /// <summary>Joins a model's arguments and the fixed values into the inputs of a run.</summary>
    public bool TryBind(NodeValue arguments, NodeValue fixedValues, out NodeValue inputs, [NotNullWhen(false)] out NodeError? error)
    {
        error = CheckArguments(arguments);
        if (error is not null)
        {
            inputs = default;
            return false;
        }

        inputs = NodeValue.FromMembers([.. NormalizeNames(fixedValues).Members, .. arguments.Members]);
        return true;
    }

    private static ToolParameter ToParameter(Port port)
    {
        // A literal parameter, or one that takes a graph, is a place where data must never become code.
        bool acceptsData = !port.IsLiteral && port.SubgraphInputs is null && (port.IsConnectable || port.IsConfigurable);
        return new ToolParameter(port.Name, port.Json, port.IsRequired, port.Schema.HoldsSecrets, acceptsData);
    }

    private static ToolParameter ToParameter(GraphInput input) =>
        new(input.Name, input.Json, input.IsRequired, IsSecretInput(input), AcceptsData: true);

    /// <summary>Returns the schema of a graph's output, or JSON null if it is masked or comes from no declared port.</summary>
    private static NodeValue SchemaOf(Source source, CheckedGraph graph)
    {
        if (source.Port < 0 || graph.SchemaOf(source) is { HoldsSecrets: true } or { HidesValues: true })
        {
            return NodeValue.Null;
        }

        return source.Node is { } node ? node.Outputs[source.Port].Json : graph.Inputs[source.Port].Json;
    }

    /// <summary>Checks the fixed values, and returns the names of the parameters that they set.</summary>
    private string[] CheckFixedValues(NodeValue fixedValues, bool allowsExtraParameters)
    {
        if (fixedValues.Kind != NodeValueKind.Object)
        {
            throw new ArgumentException("What is fixed must be an object.");
        }

        string[] fixedNames = [.. NormalizeNames(fixedValues).Members.Select(member => member.Name)];
        string[] knownNames = [.. _parameters.Select(parameter => parameter.Name)];
        if (!allowsExtraParameters && fixedNames.Except(knownNames).FirstOrDefault() is { } unknown)
        {
            string suggestion = NearestName.SuggestOrList(unknown, knownNames, "It has");
            throw new ArgumentException($"{Wording.Quote(Id)} has no parameter {Wording.Quote(unknown)}.{suggestion}");
        }

        // Fixed values arrive with each call, and an agent's tools must be planned before that.
        if (Id == Agent.TypeId && fixedNames.Contains("tools"))
        {
            throw new ArgumentException(
                $"{Wording.Quote(Id)} has no tools when it is a tool by itself. Put the node in a graph, and make that the tool."
            );
        }

        return fixedNames;
    }

    private NodeError? CheckArguments(NodeValue arguments)
    {
        if (arguments.Kind != NodeValueKind.Object)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, "The arguments are not a valid JSON object.");
        }

        if (arguments.Members.Select(member => member.Name).Except(_shownNames).FirstOrDefault() is { } unknown)
        {
            string suggestion = NearestName.SuggestOrList(unknown, _shownNames, "It has");
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, $"The tool has no parameter {Wording.Quote(unknown)}.{suggestion}");
        }

        return null;
    }

    private ToolParameter? FindParameter(string name) =>
        Array.Find(_parameters, parameter => parameter.Name == name)
        ?? Array.Find(_parameters, parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
