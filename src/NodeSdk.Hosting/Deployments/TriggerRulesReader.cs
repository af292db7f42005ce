using System.Text.Json;
using System.Text.RegularExpressions;
using Json.Path;
using NodeSdk.Checking;
using NodeSdk.Linked;
using NodeSdk.Schemas;

namespace NodeSdk.Hosting.Deployments;

/// <summary>Reads the <c>x-trigger</c> of one trigger node, and reports what is wrong with it.</summary>
internal sealed partial class TriggerRulesReader(GraphNode node, NodeDescriptor descriptor, GraphInput[] graphInputs, Problems problems)
{
    private const string LiteralPrefix = "literal:";

    private static readonly string[] Keys = ["enabled", "when", "inputs", "session"];

    /// <summary>Returns the rules, which may be used only if no error was reported.</summary>
    public TriggerRules Read(NodeValue json)
    {
        var given = new KeyedObject(json.IsNull ? NodeValue.CreateObject() : json, "x-trigger", Keys, problems);
        var rules = new TriggerRules(node, descriptor)
        {
            IsEnabled = given.Optional("enabled", NodeValueKind.Boolean) is { IsNull: true } or { IsTrue: true },
            Conditions = ReadConditions(given["when"]),
            Session = ReadSession(given.Optional("session", NodeValueKind.String)),
            Inputs = ReadInputs(given.Optional("inputs", NodeValueKind.Object)),
        };

        // Whoever starts a manual run gives it the inputs.
        if (!rules.IsManual)
        {
            CheckRequiredInputs(rules);
        }

        if (node.IncomingEdges is [var edge, ..])
        {
            problems.Add(
                ProblemKind.NotConnectable,
                edge.Offset,
                $"The trigger {node} starts the run, so it cannot depend on an input or another node."
            );
        }

        return rules;
    }

    /// <summary>Matches each <c>$.name</c>. It matches quoted strings too, so that a <c>$.name</c> within one is passed over.</summary>
    [GeneratedRegex("""'(\\.|[^'\\])*'|"(\\.|[^"\\])*"|\$\.(?<name>\w+)""")]
    private static partial Regex PayloadMemberPattern();

    private static NodeValue ParseJsonOrKeepText(string text)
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

    /// <summary>Reads <c>when</c>, which is one condition or an array of them.</summary>
    private JsonPath[] ReadConditions(NodeValue given)
    {
        NodeValue[] conditions = given.Kind is NodeValueKind.Array or NodeValueKind.Null ? [.. given.Items] : [given];
        return [.. conditions.Select(ReadCondition).OfType<JsonPath>()];
    }

    /// <summary>
    /// Turns a condition into a JSONPath filter. As the filter tests only <c>$</c>, it selects every member of the payload if the
    /// condition holds, and none if it does not.
    /// </summary>
    private JsonPath? ReadCondition(NodeValue condition)
    {
        JsonPath? filter = null;
        if (condition.Text is { } text && !text.TrimStart('!', '(', ' ').StartsWith('@'))
        {
            filter = JsonLibraries.ParsePath($"$[?{text}]").Path;
        }

        if (filter is null)
        {
            problems.Add(
                ProblemKind.InvalidValue,
                condition.Offset,
                $"{Wording.Show(condition)} is not a condition. Write a JSONPath test on the payload, such as \"$.body.total > 100\"."
            );
        }

        CheckPayloadMembers(condition);
        return filter;
    }

    private PayloadMapping? ReadSession(NodeValue given) => given.IsNull ? null : ReadMapping(given, JsonTypes.String);

    private List<(string Name, PayloadMapping From)> ReadInputs(NodeValue given)
    {
        List<(string Name, PayloadMapping From)> inputs = [];
        foreach (Member member in given.Members)
        {
            if (Array.Find(graphInputs, known => known.Name == member.Name) is { } input)
            {
                inputs.Add((member.Name, ReadMapping(member.Value, input.Schema.Types)));
            }
            else
            {
                string suggestion = problems.Suggest(member.Name, graphInputs.Select(known => known.Name), "Its inputs are");
                problems.Add(ProblemKind.UnknownPort, member.Offset, $"The graph has no input {Wording.Quote(member.Name)}.{suggestion}");
            }
        }

        return inputs;
    }

    private PayloadMapping ReadMapping(NodeValue given, JsonTypes wanted)
    {
        if (given.Text is not { } text)
        {
            return PayloadMapping.OfConstant(given);
        }

        if (text.StartsWith(LiteralPrefix, StringComparison.Ordinal))
        {
            string literal = text[LiteralPrefix.Length..];
            return PayloadMapping.OfConstant(wanted.HasFlag(JsonTypes.String) ? literal : ParseJsonOrKeepText(literal));
        }

        (JsonPath? path, string? problem) = JsonLibraries.ParsePath(text);
        if (problem is not null)
        {
            string message = Wording.OneLine($"{problem.TrimEnd('.')}. For fixed text, start with '{LiteralPrefix}'.");
            problems.Add(ProblemKind.InvalidValue, given.Offset, message);
        }

        CheckPayloadMembers(given);
        return PayloadMapping.OfPath(path);
    }

    private void CheckRequiredInputs(TriggerRules rules)
    {
        foreach (GraphInput input in graphInputs)
        {
            if (input.IsRequired && !rules.Inputs.Exists(mapped => mapped.Name == input.Name))
            {
                string example = $$"""{ "inputs": { "{{input.Name}}": "$..." } }""";
                string message = $"The trigger {node} gives no value to the input '{input.Name}'. Add \"x-trigger\": {example} to it.";
                problems.Add(ProblemKind.MissingParameter, node.Offset, message);
            }
        }
    }

    /// <summary>
    /// Reports each <c>$.name</c> that the payload does not have. A misspelt name would match nothing, and so silently drop every
    /// request.
    /// </summary>
    private void CheckPayloadMembers(NodeValue expression)
    {
        foreach (Match match in PayloadMemberPattern().Matches(expression.Text ?? ""))
        {
            Group name = match.Groups["name"];
            if (name.Success && TriggerRules.CheckPayloadMember(node, name.Value) is { } problem)
            {
                problems.Add(ProblemKind.UnknownPort, expression.Offset, problem);
            }
        }
    }
}
