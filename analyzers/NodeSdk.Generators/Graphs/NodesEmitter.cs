using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;
using NodeSdk.Values;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the class that all runs of a graph share: its node instances and its constants.</summary>
/// <param name="graph">The graph.</param>
/// <param name="name">The class's name.</param>
/// <param name="classOf">Gives the name of the class for a nested graph.</param>
internal sealed class NodesEmitter(GraphCode graph, string name, Func<CheckedGraph, string> classOf)
{
    /// <summary>Writes the class. <paramref name="publicClass"/> is null for a nested graph.</summary>
    public void Write(CodeWriter code, GraphClassEmitter? publicClass)
    {
        using (code.Gap().GeneratedCodeAttribute().Block($"internal sealed class {name} : StaticGraph"))
        {
            // The run comes first, since writing it settles which slots there are.
            new RunEmitter(graph).Write(code, name, publicClass);
            ReserveErrorSlots();

            WriteFields(code.Gap());
            WriteConstructor(code.Gap(), isNested: publicClass is null);
            code.Gap().Line("protected override StaticRun CreateRun() => new Pass(this);");
        }
    }

    /// <summary>Lists the typed parameters whose constant has no C# literal, and so is bound once into a field.</summary>
    private static IEnumerable<int> ParametersWithConstantFields(StepCode step)
    {
        if (step.ParameterSlots is not null)
        {
            return [];
        }

        return Enumerable
            .Range(0, step.Node.Parameters.Count)
            .Where(i => step.FallsBack(i) && step.Node.FallbackOf(i) is { } value && step.Code.Parameters[i].Literal(value) is null);
    }

    private static string BindConstant(GraphNode node, int parameter) =>
        $"Bind({parameter}, {ValueLiterals.Of(node.FallbackOf(parameter)!.Value)})";

    private void ReserveErrorSlots()
    {
        foreach (GraphNode node in graph.Graph.Nodes.Where(graph.Liveness.HasErrorEdge))
        {
            graph.SlotOf(new Source(node, Source.Error));
        }
    }

    private void WriteFields(CodeWriter code)
    {
        foreach (StepCode step in graph.Steps.Where(step => step.Code.IsTyped))
        {
            code.Line($"private readonly {step.Code.Class} {step.InstanceField};");
            foreach (int i in ParametersWithConstantFields(step))
            {
                code.Line($"private readonly {step.Code.Parameters[i].Type} {step.ConstantField(i)};");
            }
        }
    }

    private void WriteConstructor(CodeWriter code, bool isNested)
    {
        string parameterType = isNested ? "StaticGraph" : "GraphOptions";
        string parameter = isNested ? "outer" : "options";
        string id = Literals.Quote(graph.Graph.Id);
        string file = Literals.Quote(Path.GetFileName(graph.Graph.Problems.File.Path));
        using (code.Block($"public {name}({parameterType} {parameter}) : base({id}, {file}, {graph.SlotCount}, {parameter})"))
        {
            foreach (GraphInput input in graph.Graph.Inputs)
            {
                string flags = $"isOptional: {Literals.Bool(input.IsOptional)}, isSecret: {Literals.Bool(input.Schema.HidesValues)}";
                code.Line($"AddInput({Literals.Quote(input.Name)}, {ValueLiterals.Of(input.Json)}, {flags});");
            }

            Dictionary<GraphNode, TextPosition> positions = LocateNodes();
            foreach (StepCode step in graph.Steps)
            {
                WriteAddNode(code.Gap(), step, positions[step.Node]);
                WriteConstants(code, step);
            }
        }
    }

    /// <summary>Finds the line and column of every node in one pass over the file.</summary>
    private Dictionary<GraphNode, TextPosition> LocateNodes()
    {
        Dictionary<GraphNode, TextPosition> positions = [];
        TextPosition position = TextPosition.Start;
        foreach (GraphNode node in graph.Graph.Nodes.OrderBy(node => node.Offset))
        {
            position = position.AdvanceTo(graph.Graph.Problems.File.Utf8.Span, node.Offset);
            positions[node] = position;
        }

        return positions;
    }

    private void WriteAddNode(CodeWriter code, StepCode step, TextPosition position)
    {
        string assignment = step.Code.IsTyped ? $"{step.InstanceField} = ({step.Code.Class})" : "";
        string id = Literals.Quote(step.Node.Id);
        string type = Literals.Quote(step.Node.Type!.Id);
        using (code.Block($"{assignment}Add(new({id}, {type}, {step.Code.Alias}.Definition, {position.Line}, {position.Column})", "});"))
        {
            WriteCallSettings(code, step.Node);
            WriteSlotSettings(code, step);
        }
    }

    private static void WriteCallSettings(CodeWriter code, GraphNode node)
    {
        int[] sources = [.. node.IncomingEdges.ToArray().Select(edge => edge.From.Node?.Index).OfType<int>()];
        if (sources.Length > 0)
        {
            code.Line($"Sources = [{string.Join(", ", sources)}],");
        }

        if (!node.Config.IsNull)
        {
            code.Line($"Config = {JsonLiterals.OneLine(node.Config)},");
        }

        if (node.Type!.IsAsync)
        {
            code.Line("IsAsync = true,");
        }

        CallPolicy policy = node.Policy;
        if (policy.MaxAttempts > 1)
        {
            code.Line($"Retry = ({policy.MaxAttempts}, {policy.DelayMs}, {Literals.Bool(policy.IsExponential)}),");
        }

        if (policy.TimeoutMs is { } timeout)
        {
            code.Line($"TimeoutMs = {timeout},");
        }
    }

    private void WriteSlotSettings(CodeWriter code, StepCode step)
    {
        GraphNode node = step.Node;
        if (graph.Liveness.HasErrorEdge(node))
        {
            code.Line($"ErrorSlot = {graph.SlotOf(new Source(node, Source.Error))},");
        }

        if (step.ParameterSlots is { } slots)
        {
            code.Line($"ParameterSlots = [{string.Join(", ", slots)}],");
        }

        if (node.Parameters.Count > node.Parameters.DeclaredCount)
        {
            code.Line($"Extras = {ValueLiterals.Strings(node.Parameters.Names.Skip(node.Parameters.DeclaredCount))},");
        }

        if (step.FirstOutputSlot is { } first)
        {
            code.Line($"OutputSlots = ({first}, {node.Outputs.DeclaredCount}),");
        }

        if (node.Outputs.Count > node.Outputs.DeclaredCount)
        {
            code.Line($"Branches = {ValueLiterals.Strings(node.Outputs.Names.Skip(node.Outputs.DeclaredCount))},");
        }
    }

    private void WriteConstants(CodeWriter code, StepCode step)
    {
        GraphNode node = step.Node;
        foreach (int i in ParametersWithConstantFields(step))
        {
            code.Line($"{step.Code.Parameters[i].Method("TryGet")}({BindConstant(node, i)}, Checker, out {step.ConstantField(i)});");
        }

        foreach (KeyValuePair<int, int> constant in step.ConstantSlots)
        {
            int parameter = constant.Key;
            string value = node.BodyOf(parameter) is { } body ? Nest(node.Parameters[parameter], body) : BindConstant(node, parameter);
            code.Line($"SetSlot({constant.Value}, {value});");
        }

        if (step.Code.IsPreparable)
        {
            code.Line($"Prepare({ValueLiterals.Of(node.FindConstants())});");
        }
    }

    private string Nest(Port parameter, CheckedGraph body)
    {
        string outputs = ValueLiterals.Strings(body.Outputs.Select(output => output.Name));
        return $"Nest({Literals.Quote(parameter.Name)}, new {classOf(body)}(this), {outputs})";
    }
}
