using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Checks a node's config, and that every required parameter has a source.</summary>
internal static class ParameterChecker
{
    public static void Check(GraphScope scope, GraphNode node)
    {
        if (node.Type is null)
        {
            return;
        }

        PortList parameters = node.Parameters;
        Span<bool> isSet = parameters.Count <= 256 ? stackalloc bool[parameters.Count] : new bool[parameters.Count];

        // Nested graphs come first, since they tell which of the other parameters are secret.
        CheckSettings(scope, node, isSet, nestedGraphs: true);
        CheckSettings(scope, node, isSet, nestedGraphs: false);

        foreach (IncomingEdge edge in node.IncomingEdges)
        {
            if (edge.Port >= 0)
            {
                isSet[edge.Port] = true;
                scope.Graph.TrackSecrets(edge.From, parameters[edge.Port].Schema);
            }
        }

        for (int i = 0; i < parameters.Count; i++)
        {
            if (parameters[i] is { IsRequired: true, SkipsWhenMissing: false } && !isSet[i])
            {
                scope.Problems.Add(
                    ProblemKind.MissingParameter,
                    node.Offset,
                    $"Node {node} has no value for its required parameter '{parameters[i].Name}'. {HowToSet(parameters[i])}",
                    parameter: parameters[i].Name
                );
            }
        }

        for (int i = 0; i < node.Outputs.Count; i++)
        {
            scope.Graph.TrackSecrets(new Source(node, i), node.Outputs[i].Schema);
        }
    }

    /// <summary>
    /// Returns the index of a parameter, adding it if the node takes parameters of any name. If there is none, it reports that and returns
    /// -1.
    /// </summary>
    public static int FindOrAdd(GraphNode node, ReadOnlySpan<char> name, int offset, Problems problems)
    {
        int index = node.Parameters.IndexOf(name);
        if (index >= 0)
        {
            return index;
        }

        // Names such as __node_id__ are the runtime's, and a graph must not be able to pose as it.
        string unknown = name.ToString();
        if (node.Parameters.AcceptsExtraParameters && Port.IsValidName(unknown) && unknown is not ['_', '_', .., '_', '_'])
        {
            node.Parameters = node.Parameters.With(Port.Extra(unknown));
            return node.Parameters.Count - 1;
        }

        string suggestion = problems.Suggest(unknown, node.Parameters.Names, "Its parameters are");
        problems.Add(
            ProblemKind.UnknownPort,
            offset,
            $"Node {node} has no parameter {Wording.Quote(unknown)}.{suggestion}",
            parameter: unknown
        );
        return -1;
    }

    public static void ReportInvalid(GraphNode node, Violation violation, Problems problems) =>
        problems.Add(ProblemKind.InvalidConfig, violation.Offset, $"Node {node}: {violation}", parameter: violation.Name);

    /// <summary>Checks the config of either the parameters that hold a graph or the others, and marks those that have one.</summary>
    private static void CheckSettings(GraphScope scope, GraphNode node, Span<bool> isSet, bool nestedGraphs)
    {
        foreach (Member setting in node.Config.Members)
        {
            int index = node.Parameters.IndexOf(setting.Name.AsSpan());
            if (index >= 0 && node.Parameters[index].HoldsGraph == nestedGraphs)
            {
                CheckSetting(scope, node, index, setting, isRepeat: isSet[index]);
                isSet[index] = true;
            }
        }
    }

    private static void CheckSetting(GraphScope scope, GraphNode node, int index, Member setting, bool isRepeat)
    {
        Port parameter = node.Parameters[index];
        if (isRepeat)
        {
            scope.Problems.Add(
                ProblemKind.Duplicate,
                setting.Offset,
                JsonSyntaxErrors.RepeatedKey(parameter.Name),
                parameter: parameter.Name
            );
        }
        else if (!parameter.IsConfigurable)
        {
            string advice = parameter.IsConnectable ? "Wire it, or mark it [Configurable]." : "Mark it [Configurable].";
            scope.Problems.Add(
                ProblemKind.NotConfigurable,
                setting.Offset,
                $"The parameter '{parameter.Name}' of node {node} is not configurable. {advice}",
                parameter: parameter.Name
            );
        }
        else if (parameter.HoldsGraph && setting.Value.Kind is NodeValueKind.Object or NodeValueKind.String)
        {
            if (scope.Checker.Subgraphs.Check(scope, node, parameter, setting.Value) is { } body)
            {
                node.Set(index, body);
            }
        }
        else
        {
            Violation[] violations = TemplateParser.MayHoldTemplate(setting.Value)
                ? CheckTemplates(scope, node, index, setting.Value)
                : SchemaValidator.Explain(parameter.Schema, setting.Value, parameter.Name, scope.Limits);
            foreach (Violation violation in violations)
            {
                ReportInvalid(node, violation, scope.Problems);
            }
        }
    }

    /// <summary>Checks the templates in a config value, and returns the violations that hold whatever those templates will give.</summary>
    private static Violation[] CheckTemplates(GraphScope scope, GraphNode node, int index, NodeValue value)
    {
        Port parameter = node.Parameters[index];
        var checker = new TemplateChecker(scope, node, parameter);
        Template template = checker.Check(value, parameter.Schema);
        node.Set(index, template);

        NodeValue unescaped = TemplateChecker.WithoutEscapes(template, value);
        Violation[] violations = SchemaValidator.Explain(parameter.Schema, unescaped, parameter.Name, scope.Limits);
        if (checker.TemplateOffsets.Count == 0)
        {
            return violations;
        }

        // Only a run knows a template's value, and so also whether the items around it are unique.
        return [.. violations.Where(found => !checker.TemplateOffsets.Contains(found.Offset) && found.Constraint != "uniqueItems")];
    }

    private static string HowToSet(Port parameter) =>
        parameter switch
        {
            { IsConnectable: true, IsConfigurable: true } => "Wire it, or set it in the node's config.",
            { IsConnectable: true } => "Add an edge to it.",
            { IsConfigurable: true } => "Set it in the node's config.",
            _ => "A graph cannot set it, so the host must give it a default.",
        };
}
