using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;
using NodeSdk.Values;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the class that all runs of a graph share: its node instances and its constants.</summary>
/// <param name="graph">The graph.</param>
/// <param name="name">The class's name.</param>
/// <param name="nest">Gives the class for a nested graph.</param>
internal sealed class NodesEmitter(GraphCode graph, string name, Func<CheckedGraph, string> nest)
{
    public void Write(CodeWriter code, GraphClassEmitter? typed)
    {
        using (code.Gap().GeneratedCodeAttribute().Block($"internal sealed class {name} : StaticGraph"))
        {
            // First, since writing it settles which slots there are.
            new RunEmitter(graph).Write(code, name, typed);
            code.Gap();
            foreach (StepCode step in graph.Steps.Where(step => step.Code.IsTyped))
            {
                code.Line($"private readonly {step.Code.Class} _node{step.Name};");
                Array.ForEach(TypedConstants(step), i =>
                    code.Line($"private readonly {step.Code.Parameters[i].Type} {StepEmitter.ConstantField(step, i)};")
                );
            }

            Array.ForEach([.. graph.Steps.Where(step => graph.Liveness.HasErrorEdge(step.Node))], step =>
                graph.SlotOf(new Source(step.Node, Source.Error))
            );
            string file = Literals.Quote(Path.GetFileName(graph.Graph.Problems.File.Path));
            using (
                code.Gap()
                    .Block(
                        $"public {name}({(typed is null ? "StaticGraph" : "GraphOptions")} host) : base({Literals.Quote(graph.Graph.Id)}, {file}, {graph.SlotCount}, host)"
                    )
            )
            {
                WriteConstructor(code);
            }

            code.Gap().Line("protected override StaticRun CreateRun() => new Pass(this);");
        }
    }

    /// <summary>The constants of a node with typed parameters that are bound once, because C# cannot spell them.</summary>
    private static int[] TypedConstants(StepCode step) =>
        step.ParameterSlots is not null
            ? []
            :
            [
                .. Enumerable
                    .Range(0, step.Node.Parameters.Count)
                    .Where(i =>
                        step.FallsBack(i) && step.Node.FallbackOf(i) is { } value && step.Code.Parameters[i].Literal(value) is null
                    ),
            ];

    private static string Flag(bool value) => value ? "true" : "false";

    private void WriteConstructor(CodeWriter code)
    {
        foreach (GraphInput input in graph.Graph.Inputs)
        {
            code.Line(
                $"AddInput({Literals.Quote(input.Name)}, {ValueLiterals.Of(input.Json)}, isOptional: {Flag(input.IsOptional)}, isSecret: {Flag(input.Schema.HidesValues)});"
            );
        }

        TextPosition position = TextPosition.Start;
        Dictionary<GraphNode, TextPosition> positions = graph
            .Graph.Nodes.OrderBy(node => node.Offset)
            .ToDictionary(node => node, node => position = position.AdvanceTo(graph.Graph.Problems.File.Utf8.Span, node.Offset));
        Array.ForEach(graph.Steps, step => WriteNode(code.Gap(), step, positions[step.Node]));
    }

    private void WriteNode(CodeWriter code, StepCode step, TextPosition position)
    {
        GraphNode node = step.Node;
        string target = step.Code.IsTyped ? $"_node{step.Name} = ({step.Code.Class})" : "";
        using (
            code.Block(
                $"{target}Add(new({Literals.Quote(node.Id)}, {Literals.Quote(node.Type!.Id)}, {step.Code.Alias}.Definition, {position.Line}, {position.Column})",
                "});"
            )
        )
        {
            foreach (string setting in Settings(step).OfType<string>())
            {
                code.Line(setting + ",");
            }
        }

        foreach (int i in TypedConstants(step))
        {
            code.Line(
                $"{step.Code.Parameters[i].Method("TryGet")}(Bind({i}, {ValueLiterals.Of(node.FallbackOf(i)!.Value)}), Checker, out {StepEmitter.ConstantField(step, i)});"
            );
        }

        foreach (KeyValuePair<int, int> constant in step.ConstantSlots)
        {
            code.Line(
                $"SetSlot({constant.Value}, "
                    + (
                        node.BodyOf(constant.Key) is { } body
                            ? $"Nest({Literals.Quote(node.Parameters[constant.Key].Name)}, new {nest(body)}(this), {ValueLiterals.Strings(body.Outputs.Select(output => output.Name))}));"
                            : $"Bind({constant.Key}, {ValueLiterals.Of(node.FallbackOf(constant.Key)!.Value)}));"
                    )
            );
        }

        if (step.Code.IsPreparable)
        {
            code.Line($"Prepare({ValueLiterals.Of(node.FindConstants())});");
        }
    }

    private IEnumerable<string?> Settings(StepCode step)
    {
        (GraphNode node, CallPolicy policy) = (step.Node, step.Node.Policy);
        int[] sources = [.. node.Wires.ToArray().Select(wire => wire.From.Node?.Index).OfType<int>()];
        yield return sources.Length > 0 ? $"Sources = [{string.Join(", ", sources)}]" : null;
        yield return node.Config.IsNull ? null : $"Config = {JsonLiterals.OneLine(node.Config)}";
        yield return node.Type!.IsAsync ? "IsAsync = true" : null;
        yield return policy.MaxAttempts > 1 ? $"Retry = ({policy.MaxAttempts}, {policy.DelayMs}, {Flag(policy.IsExponential)})" : null;
        yield return policy.TimeoutMs is { } timeout ? $"TimeoutMs = {timeout}" : null;
        yield return graph.Liveness.HasErrorEdge(node) ? $"ErrorSlot = {graph.SlotOf(new Source(node, Source.Error))}" : null;
        yield return step.ParameterSlots is { } slots ? $"ParameterSlots = [{string.Join(", ", slots)}]" : null;
        yield return node.Parameters.Count > node.Parameters.DeclaredCount
            ? $"Extras = {ValueLiterals.Strings(node.Parameters.Names.Skip(node.Parameters.DeclaredCount))}"
            : null;
        yield return step.FirstOutput is { } first ? $"OutputSlots = ({first}, {node.Outputs.DeclaredCount})" : null;
        yield return node.Outputs.Count > node.Outputs.DeclaredCount
            ? $"Branches = {ValueLiterals.Strings(node.Outputs.Names.Skip(node.Outputs.DeclaredCount))}"
            : null;
    }
}
