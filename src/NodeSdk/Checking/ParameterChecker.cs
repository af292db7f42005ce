using NodeSdk.Values;
using NodeSdk.Schemas;

namespace NodeSdk.Checking;

/// <summary>Checks a node's config, and that every required parameter has a source.</summary>
internal static class ParameterChecker
{
    public static void Check(GraphNode node, GraphLimits limits, Problems problems)
    {
        if (node.Type is null)
        {
            return;
        }

        Port[] parameters = node.Type.Parameters.All;
        Span<bool> isSet = stackalloc bool[parameters.Length];
        foreach (Member setting in node.Config.Members)
        {
            int index = Find(node, setting.Name.AsSpan(), setting.Offset, problems);
            if (index >= 0)
            {
                CheckSetting(node, parameters[index], setting, isSet[index], limits, problems);
                isSet[index] = true;
            }
        }

        foreach (Wire wire in node.Wires)
        {
            if (wire.Port >= 0)
            {
                isSet[wire.Port] = true;
            }
        }

        for (int i = 0; i < parameters.Length; i++)
        {
            if (parameters[i].IsRequired && !isSet[i])
            {
                problems.Add(ProblemKind.MissingParameter, node.Offset, $"Node {node} has no value for its required parameter '{parameters[i].Name}'. {HowToSet(parameters[i])}");
            }
        }
    }

    /// <summary>The index of a parameter, or -1 after reporting that there is none.</summary>
    public static int Find(GraphNode node, ReadOnlySpan<char> name, int offset, Problems problems)
    {
        int index = node.Type!.Parameters.IndexOf(name);
        if (index < 0)
        {
            string unknown = name.ToString();
            problems.Add(ProblemKind.UnknownPort, offset, $"Node {node} has no parameter {Wording.Quote(unknown)}.{problems.Suggest(unknown, node.Type.Parameters.Names, "Its parameters are")}");
        }

        return index;
    }

    public static void ReportInvalid(GraphNode node, Violation violation, Problems problems) =>
        problems.Add(ProblemKind.InvalidConfig, violation.Offset, $"Node {node}: {violation}");

    private static void CheckSetting(GraphNode node, Port parameter, Member setting, bool isRepeat, GraphLimits limits, Problems problems)
    {
        if (isRepeat)
        {
            problems.Add(ProblemKind.Duplicate, setting.Offset, JsonSyntaxErrors.RepeatedKey(parameter.Name));
        }
        else if (!parameter.IsConfigurable)
        {
            string advice = parameter.IsConnectable ? "Wire it, or mark it [Configurable]." : "Mark it [Configurable].";
            problems.Add(ProblemKind.NotConfigurable, setting.Offset, $"The parameter '{parameter.Name}' of node {node} is not configurable. {advice}");
        }
        else
        {
            foreach (Violation violation in SchemaValidator.Explain(parameter.Schema, setting.Value, parameter.Name, limits))
            {
                ReportInvalid(node, violation, problems);
            }
        }
    }

    private static string HowToSet(Port parameter) => parameter switch
    {
        { IsConnectable: true, IsConfigurable: true } => "Wire it, or set it in the node's config.",
        { IsConnectable: true } => "Add an edge to it.",
        { IsConfigurable: true } => "Set it in the node's config.",
        _ => "A graph cannot set it, so the host must give it a default.",
    };
}
