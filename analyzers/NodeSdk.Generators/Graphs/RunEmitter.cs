using NodeSdk.Checking;
using NodeSdk.Generators.Emit;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the class that holds one run of a graph, and does it.</summary>
internal sealed class RunEmitter(GraphCode graph)
{
    /// <param name="code">Where to write.</param>
    /// <param name="nodesClass">The class with the graph's nodes.</param>
    /// <param name="typed">The graph's public side; null for a nested graph.</param>
    public void Write(CodeWriter code, string nodesClass, GraphClassEmitter? typed)
    {
        string baseClass = typed is null ? "StaticRound" : $"StaticRun<{typed.FullName}.Inputs, {typed.FullName}.Outputs>";
        using (code.Gap().Block($"private sealed class Pass({nodesClass} nodes) : {baseClass}(nodes)"))
        {
            code.Line("private FateArray _fates;");
            foreach (StepCode step in graph.Steps.Where(step => step.Code.IsTyped))
            {
                code.Line($"private {step.Code.OutputsType} {step.Field};");
            }

            code.Gap().Line("protected override Span<NodeFate> Fates => _fates;");

            if (typed is { SharesInputs: true })
            {
                code.Gap().Line("protected override bool SharesInputs => true;");
            }

            new OrderEmitter(graph, nodesClass).Write(code);
            Array.ForEach(graph.Steps, step => new StepEmitter(graph, step, StepEmitter.CreateLocals()).WriteRun(code, nodesClass));
            WriteDispatch(code);
            SecretEmitter.WriteOverride(code, graph);
            WriteOutputs(code, typed);

            // Only now is it known which values something reads from a slot.
            Array.ForEach([.. graph.Steps.Where(step => step.Code.IsTyped)], step => WriteKeep(code, step));
            if (graph.Inputs is { } inputs)
            {
                WriteInputs(code, inputs);
            }

            using (
                code.Gap()
                    .Line($"[global::System.Runtime.CompilerServices.InlineArray({Math.Max(1, graph.Steps.Length)})]")
                    .Block("private struct FateArray")
            )
            {
                code.Line("private NodeFate _first;");
            }
        }
    }

    private void WriteDispatch(CodeWriter code)
    {
        using (code.Gap().Block("protected override StepOutcome Run(int node) => node switch", "};"))
        {
            Array.ForEach(graph.Steps, step => code.Line($"{step.Node.Index} => Run{step.Name}(nodes),"));
            code.Line("_ => throw new ArgumentOutOfRangeException(nameof(node)),");
        }

        using (code.Gap().Block("protected override void WriteParameters(int node, Slot[] slots)"))
        using (code.Block("switch (node)"))
        {
            Array.ForEach([.. graph.Steps.Where(step => step.ParameterSlots is null)], step =>
                new StepEmitter(graph, step, StepEmitter.CreateLocals()).WriteParameterCase(code)
            );
        }
    }

    private void WriteOutputs(CodeWriter code, GraphClassEmitter? typed)
    {
        if (typed is not null)
        {
            code.Gap()
                .Line($"protected override {typed.FullName}.Outputs GetOutputs() => new({(typed.Outputs.Length == 0 ? ");" : "")}")
                .List([.. typed.Outputs.Select(output => output.Read())], ",", ");");
            return;
        }

        using (code.Gap().Block("protected override NodeValue? GetOutput(int output) => output switch", "};"))
        {
            for (int i = 0; i < graph.Graph.Outputs.Count; i++)
            {
                code.Line($"{i} => {graph.Find(graph.Graph.Outputs[i].From)},");
            }

            code.Line("_ => default(NodeValue?),");
        }
    }

    private void WriteKeep(CodeWriter code, StepCode step)
    {
        using (
            code.Gap()
                .Line(Methods.Inline)
                .Block(
                    $"private StepOutcome Keep{step.Name}(NodeResult<{step.Code.OutputsType}> result{(step.IsDirect ? $", out {step.Code.OutputsType} outputs" : "")})"
                )
        )
        {
            code.If($"!result.TryGetOutputs(out {(step.IsDirect ? "" : "var ")}outputs)", "return StepOutcome.From(result);").Gap();

            if (step.Code.ChecksOutputs)
            {
                code.Line($"{step.Code.Alias}.Out.Check(outputs);");
            }

            code.Line($"{step.Field} = outputs;");
            foreach (
                Source source in Enumerable
                    .Range(0, step.Node.Outputs.Count)
                    .Select(port => new Source(step.Node, port))
                    .Where(graph.HasSlot)
            )
            {
                code.Line(
                    $"{graph.PortOf(source)!.Method("Store")}(outputs.{graph.PortOf(source)!.Member}, ref Slots[{graph.SlotOf(source)}]);"
                );
            }

            if (graph.HasFate(step.Node))
            {
                code.Line($"_fates[{step.Node.Index}] = NodeFate.Completed;");
            }

            if (graph.Graph.Secrets.Exists(secret => secret.From.Source.Node == step.Node))
            {
                code.Line($"HideSecrets({step.Node.Index});");
            }

            code.Line("return StepOutcome.Completed;");
        }
    }

    private void WriteInputs(CodeWriter code, InputCode[] inputs)
    {
        code.Gap()
            .Line("protected override bool AreInputsValid() =>")
            .Indented(Conditions.All(inputs.Select((input, i) => input.Check(i))) + ";");
        using (code.Gap().Block("protected override void StoreInputs()"))
        {
            foreach (int i in Enumerable.Range(0, inputs.Length).Where(i => graph.HasSlot(new Source(null, i))))
            {
                string fallback = graph.Graph.Inputs[i].Schema.Default is { } value ? $"Slot.Of({ValueLiterals.Of(value)})" : "Slots[0]";
                code.Line(
                    $"Slots[{1 + i}] = {(inputs[i].IsWrapped ? $"!{inputs[i].HasValue} ? {fallback} : " : "")}Slot.Of({inputs[i].Json});"
                );
            }
        }

        using (code.Gap().Block("protected override NodeValue? GetInput(int input) => input switch", "};"))
        {
            for (int i = 0; i < inputs.Length; i++)
            {
                code.Line($"{i}{(inputs[i].IsWrapped ? $" when {inputs[i].HasValue}" : "")} => {inputs[i].Json},");
            }

            code.Line("_ => default(NodeValue?),");
        }
    }
}
