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
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (Member setting in node.Config.Members)
            {
                int index = parameters.IndexOf(setting.Name.AsSpan());
                if (index >= 0 && (parameters[index].SubgraphInputs is null ? 1 : 0) == pass)
                {
                    CheckSetting(scope, node, index, setting, isRepeat: isSet[index]);
                    isSet[index] = true;
                }
            }
        }

        foreach (Wire wire in node.Wires)
        {
            if (wire.Port >= 0)
            {
                isSet[wire.Port] = true;
                scope.Graph.NoteSecret(wire.From, parameters[wire.Port].Schema);
            }
        }

        for (int i = 0; i < parameters.Count; i++)
        {
            if (parameters[i] is { IsRequired: true, SkipsWhenMissing: false } && !isSet[i])
            {
                scope.Problems.Add(
                    ProblemKind.MissingParameter,
                    node.Offset,
                    $"Node {node} has no value for its required parameter '{parameters[i].Name}'. {HowToSet(parameters[i])}"
                );
            }
        }

        for (int i = 0; i < node.Outputs.Count; i++)
        {
            scope.Graph.NoteSecret(new Source(node, i), node.Outputs[i].Schema);
        }
    }

    /// <summary>The index of a parameter, which is added if the node takes any name; or -1, after reporting that there is none.</summary>
    public static int Find(GraphNode node, ReadOnlySpan<char> name, int offset, Problems problems)
    {
        int index = node.Parameters.IndexOf(name);
        if (index >= 0)
        {
            return index;
        }

        // Names such as __node_id__ are the runtime's, and a graph must not be able to pose as it.
        string unknown = name.ToString();
        if (node.Parameters.TakesExtras && Port.IsValidName(unknown) && unknown is not ['_', '_', .., '_', '_'])
        {
            node.Parameters = node.Parameters.With(Port.Extra(unknown));
            return node.Parameters.Count - 1;
        }

        problems.Add(
            ProblemKind.UnknownPort,
            offset,
            $"Node {node} has no parameter {Wording.Quote(unknown)}.{problems.Suggest(unknown, node.Parameters.Names, "Its parameters are")}"
        );
        return -1;
    }

    public static void ReportInvalid(GraphNode node, Violation violation, Problems problems) =>
        problems.Add(ProblemKind.InvalidConfig, violation.Offset, $"Node {node}: {violation}");

    private static void CheckSetting(GraphScope scope, GraphNode node, int index, Member setting, bool isRepeat)
    {
        Port parameter = node.Parameters[index];
        if (isRepeat)
        {
            scope.Problems.Add(ProblemKind.Duplicate, setting.Offset, JsonSyntaxErrors.RepeatedKey(parameter.Name));
        }
        else if (!parameter.IsConfigurable)
        {
            string advice = parameter.IsConnectable ? "Wire it, or mark it [Configurable]." : "Mark it [Configurable].";
            scope.Problems.Add(
                ProblemKind.NotConfigurable,
                setting.Offset,
                $"The parameter '{parameter.Name}' of node {node} is not configurable. {advice}"
            );
        }
        else if (parameter.SubgraphInputs is not null && setting.Value.Kind is NodeValueKind.Object or NodeValueKind.String)
        {
            if (scope.Checker.Subgraphs.Check(scope, node, parameter, setting.Value) is { } body)
            {
                node.Set(index, body);
            }
        }
        else
        {
            foreach (
                Violation violation in TemplateParser.MayHoldTemplate(setting.Value)
                    ? CheckTemplates(scope, node, index, setting.Value)
                    : SchemaValidator.Explain(parameter.Schema, setting.Value, parameter.Name, scope.Limits)
            )
            {
                ReportInvalid(node, violation, scope.Problems);
            }
        }
    }

    /// <summary>Returns what is wrong with the rest of the value, whatever its templates will give.</summary>
    private static Violation[] CheckTemplates(GraphScope scope, GraphNode node, int index, NodeValue value)
    {
        Port parameter = node.Parameters[index];
        var checker = new TemplateChecker(scope, node, parameter);
        Template template = checker.Check(value, parameter.Schema);
        node.Set(index, template);
        return
        [
            .. SchemaValidator
                .Explain(parameter.Schema, TemplateChecker.WithoutEscapes(template, value), parameter.Name, scope.Limits)
                .Where(violation =>
                    checker.OpenValues.Count == 0
                    || !(checker.OpenValues.Contains(violation.Offset) || violation.Constraint == "uniqueItems")
                ),
        ];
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
