using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Path;
using NodeSdk.Checking;
using NodeSdk.Linked;
using NodeSdk.Schemas;

namespace NodeSdk.Hosting.Deployments;

/// <summary>What a trigger node's <c>x-trigger</c> says: whether it is enabled, when it fires, and how its payload becomes inputs and a session.</summary>
internal sealed partial class TriggerRules
{
    private const string Literal = "literal:";

    private static readonly string[] Keys = ["enabled", "when", "inputs", "session"];

    private readonly JsonPath?[] _conditions;
    private readonly List<(string Name, Mapping From)> _inputs = [];
    private readonly Mapping? _session;

    public TriggerRules(GraphNode node, NodeDescriptor descriptor, NodeValue json, GraphInput[] inputs, Problems problems)
    {
        Node = node;
        Descriptor = descriptor;
        var keys = new KeyedObject(json.IsNull ? NodeValue.CreateObject() : json, "x-trigger", Keys, problems);
        IsEnabled = keys.Optional("enabled", NodeValueKind.Boolean) is { IsNull: true } or { IsTrue: true };
        _conditions =
        [
            .. (keys["when"] is { Kind: NodeValueKind.Array or NodeValueKind.Null } all ? all.Items : [keys["when"]]).Select(condition =>
                ReadCondition(condition, problems)
            ),
        ];
        _session = keys.Optional("session", NodeValueKind.String) is { IsNull: false } session
            ? ReadMapping(session, JsonTypes.String, problems)
            : null;
        foreach (Member given in keys.Optional("inputs", NodeValueKind.Object).Members)
        {
            if (Array.Find(inputs, input => input.Name == given.Name) is { } input)
            {
                _inputs.Add((given.Name, ReadMapping(given.Value, input.Schema.Types, problems)));
            }
            else
            {
                problems.Add(
                    ProblemKind.UnknownPort,
                    given.Offset,
                    $"The graph has no input {Wording.Quote(given.Name)}.{problems.Suggest(given.Name, inputs.Select(known => known.Name), "Its inputs are")}"
                );
            }
        }

        foreach (
            GraphInput input in inputs.Where(input => !IsManual && input.IsRequired && !_inputs.Exists(mapped => mapped.Name == input.Name))
        )
        {
            problems.Add(
                ProblemKind.MissingParameter,
                node.Offset,
                $$"""The trigger {{node}} gives no value to the input '{{input.Name}}'. Add "x-trigger": { "inputs": { "{{input.Name}}": "$..." } } to it."""
            );
        }

        if (node.Wires is [var wire, ..])
        {
            problems.Add(
                ProblemKind.NotConnectable,
                wire.Offset,
                $"The trigger {node} starts the run, so it cannot depend on an input or another node."
            );
        }
    }

    public GraphNode Node { get; }

    public NodeDescriptor Descriptor { get; }

    public string NodeId => Node.Id;

    public bool IsManual => TriggerTypes.IsManual(Descriptor);

    public bool IsEnabled { get; }

    public bool HasTemplates => Enumerable.Range(0, Node.Parameters.Count).Any(i => Node.TemplateOf(i) is not null);

    /// <summary>What is wrong with a name for a member of the payload, or null.</summary>
    public string? FindUnknownOutput(string name) =>
        Node.Outputs.Names.Contains(name)
            ? null
            : $"The payload of {Node} has no member {Wording.Quote(name)}.{NearestName.SuggestOrList(name, Node.Outputs.Names, "It has")}";

    public bool Admits(NodeValue payload) =>
        _conditions.Length == 0
        || (payload.ToJsonNode() is var tree && Array.TrueForAll(_conditions, condition => Evaluate(condition!, tree).Length > 0));

    /// <summary>The inputs and the session for a payload. What the request itself gives wins.</summary>
    public (NodeValue Inputs, string? SessionId) Map(NodeValue payload, NodeValue givenInputs, string? givenSessionId)
    {
        if (_inputs.Count == 0 && _session is null)
        {
            return (givenInputs, givenSessionId);
        }

        var tree = new Lazy<JsonNode?>(() => payload.ToJsonNode(), LazyThreadSafetyMode.None);
        NodeValue mapped = ObjectBuilder.OfPresent(_inputs.Count, i => _inputs[i].Name, i => _inputs[i].From.Find(payload, tree));
        return (
            givenInputs.Members.Aggregate(mapped, (inputs, given) => inputs.With(given.Name, given.Value)),
            givenSessionId ?? (_session?.Find(payload, tree) is { IsNull: false } session ? session.Text ?? session.ToJsonString() : null)
        );
    }

    private static NodeValue[] Evaluate(JsonPath path, JsonNode? tree)
    {
        try
        {
            return [.. path.Evaluate(tree).Matches.Select(match => match.Value.ToNodeValue())];
        }
        catch (Exception e) when (JsonLibraries.ExplainLibraryFault(e) is { } error)
        {
            throw WorkflowException.Of(error);
        }
    }

    /// <summary>A filter that speaks only of <c>$</c> selects every member of the payload or none.</summary>
    private JsonPath? ReadCondition(NodeValue condition, Problems problems)
    {
        JsonPath? path =
            condition.Text is { } text && !text.TrimStart('!', '(', ' ').StartsWith('@')
                ? JsonLibraries.ParsePath($"$[?{text}]").Path
                : null;
        if (path is null)
        {
            problems.Add(
                ProblemKind.InvalidValue,
                condition.Offset,
                $"{Wording.Show(condition)} is not a condition. Write a JSONPath test on the payload, such as \"$.body.total > 100\"."
            );
        }

        CheckFirstSteps(condition, problems);
        return path;
    }

    private Mapping ReadMapping(NodeValue given, JsonTypes wanted, Problems problems)
    {
        if (given.Text is not { } text)
        {
            return new Mapping(given, null);
        }

        if (text.StartsWith(Literal, StringComparison.Ordinal))
        {
            return new Mapping(wanted.HasFlag(JsonTypes.String) ? text[Literal.Length..] : ParseOrKeep(text[Literal.Length..]), null);
        }

        (JsonPath? path, string? problem) = JsonLibraries.ParsePath(text);
        if (problem is not null)
        {
            problems.Add(
                ProblemKind.InvalidValue,
                given.Offset,
                Wording.OneLine($"{problem.TrimEnd('.')}. For fixed text, start with '{Literal}'.")
            );
        }

        CheckFirstSteps(given, problems);
        return new Mapping(default, path);
    }

    /// <summary>A misspelt name would match nothing, and so silently drop every request.</summary>
    private void CheckFirstSteps(NodeValue paths, Problems problems)
    {
        foreach (
            string problem in FirstStep()
                .Matches(paths.Text ?? "")
                .Where(step => step.Groups["name"].Success)
                .Select(step => FindUnknownOutput(step.Groups["name"].Value))
                .OfType<string>()
        )
        {
            problems.Add(ProblemKind.UnknownPort, paths.Offset, problem);
        }
    }

    /// <summary>Strings are matched too, so that nothing within one counts.</summary>
    [GeneratedRegex("""'(\\.|[^'\\])*'|"(\\.|[^"\\])*"|\$\.(?<name>\w+)""")]
    private static partial Regex FirstStep();

    private static NodeValue ParseOrKeep(string text)
    {
        try
        {
            return NodeValue.Parse(text);
        }
        catch (JsonException)
        {
            return text;
        }
    }

    /// <summary>A constant or a path. A path that can match several values gives an array of them.</summary>
    private sealed class Mapping(NodeValue constant, JsonPath? path)
    {
        /// <summary>The usual path is only names, and is followed without converting the payload.</summary>
        private readonly NodeValue[]? _names =
            path?.Segments.All(step => step is { IsRecursive: false, Selectors: [NameSelector] }) == true
                ? [.. path.Segments.Select(step => (NodeValue)((NameSelector)step.Selectors[0]).Name)]
                : null;

        public NodeValue? Find(NodeValue payload, Lazy<JsonNode?> tree) =>
            path is null ? constant
            : _names is not null ? CompilerServices.TemplateValues.Follow(payload, _names)
            : !path.IsSingular ? NodeValue.CreateArray(Evaluate(path, tree.Value))
            : Evaluate(path, tree.Value) is [var only] ? only
            : default(NodeValue?);
    }
}
