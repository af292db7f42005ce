using NodeSdk.Checking;
using NodeSdk.Generators.Emit;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the class that holds the state of one run of a graph, and the methods that carry the run out.</summary>
internal sealed class RunEmitter(GraphCode graph)
{
    private IEnumerable<StepCode> TypedSteps => graph.Steps.Where(step => step.Code.IsTyped);

    /// <summary>Writes the class.</summary>
    /// <param name="code">Where to write.</param>
    /// <param name="nodesClass">The class with the graph's nodes.</param>
    /// <param name="publicClass">The graph's public class, or null for a nested graph.</param>
    public void Write(CodeWriter code, string nodesClass, GraphClassEmitter? publicClass)
    {
        string baseClass = publicClass is null
            ? "StaticRound"
            : $"StaticRun<{publicClass.FullName}.Inputs, {publicClass.FullName}.Outputs>";
        using (code.Gap().Block($"private sealed class Pass({nodesClass} nodes) : {baseClass}(nodes)"))
        {
            WriteState(code, publicClass);
            new OrderEmitter(graph, nodesClass).Write(code);
            foreach (StepCode step in graph.Steps)
            {
                new StepEmitter(graph, step, StepEmitter.CreateLocals()).WriteRun(code, nodesClass);
            }

            WriteDispatch(code.Gap());
            WriteParameterCases(code.Gap());
            SecretEmitter.WriteOverride(code, graph);
            if (publicClass is null)
            {
                WriteGetOutput(code.Gap());
            }
            else
            {
                WriteGetOutputs(code.Gap(), publicClass);
            }

            // Only now is it known which values something reads from a slot.
            foreach (StepCode step in TypedSteps)
            {
                WriteKeep(code.Gap(), step);
            }

            if (graph.Inputs is { } inputs)
            {
                WriteAreInputsValid(code.Gap(), inputs);
                WriteStoreInputs(code.Gap(), inputs);
                WriteGetInput(code.Gap(), inputs);
            }

            WriteOutcomeArray(code.Gap());
        }
    }

    private void WriteState(CodeWriter code, GraphClassEmitter? publicClass)
    {
        code.Line("private OutcomeArray _outcomes;");
        foreach (StepCode step in TypedSteps)
        {
            code.Line($"private {step.Code.OutputsType} {step.OutputsField};");
        }

        code.Gap().Line("protected override Span<NodeFate> Fates => _outcomes;");
        if (publicClass is { SharesInputs: true })
        {
            code.Gap().Line("protected override bool SharesInputs => true;");
        }
    }

    private void WriteDispatch(CodeWriter code)
    {
        using (code.Block("protected override StepOutcome Run(int node) => node switch", "};"))
        {
            foreach (StepCode step in graph.Steps)
            {
                code.Line($"{step.Node.Index} => Run{step.Name}(nodes),");
            }

            code.Line("_ => throw new ArgumentOutOfRangeException(nameof(node)),");
        }
    }

    private void WriteParameterCases(CodeWriter code)
    {
        using (code.Block("protected override void WriteParameters(int node, Slot[] slots)"))
        using (code.Block("switch (node)"))
        {
            foreach (StepCode step in graph.Steps.Where(step => step.ParameterSlots is null))
            {
                new StepEmitter(graph, step, StepEmitter.CreateLocals()).WriteParameterCase(code);
            }
        }
    }

    private static void WriteGetOutputs(CodeWriter code, GraphClassEmitter publicClass) =>
        code.Call(
            $"protected override {publicClass.FullName}.Outputs GetOutputs() => new",
            [.. publicClass.Outputs.Select(output => output.Read())]
        );

    private void WriteGetOutput(CodeWriter code)
    {
        using (code.Block("protected override NodeValue? GetOutput(int output) => output switch", "};"))
        {
            for (int i = 0; i < graph.Graph.Outputs.Count; i++)
            {
                code.Line($"{i} => {graph.JsonOrNullOf(graph.Graph.Outputs[i].From)},");
            }

            code.Line("_ => default(NodeValue?),");
        }
    }

    /// <summary>Writes the method that takes a node's result, and keeps its outputs wherever later nodes will look for them.</summary>
    private void WriteKeep(CodeWriter code, StepCode step)
    {
        GraphNode node = step.Node;
        string outputsType = step.Code.OutputsType;
        string outParameter = step.IsDirect ? $", out {outputsType} outputs" : "";
        code.Line(Snippets.AggressiveInlining);
        using (code.Block($"private StepOutcome Keep{step.Name}(NodeResult<{outputsType}> result{outParameter})"))
        {
            string outArgument = step.IsDirect ? "out outputs" : "out var outputs";
            code.If($"!result.TryGetOutputs({outArgument})", "return StepOutcome.From(result);").Gap();
            if (step.Code.ChecksOutputs)
            {
                code.Line($"{step.Code.Alias}.Out.Check(outputs);");
            }

            code.Line($"{step.OutputsField} = outputs;");
            IEnumerable<Source> outputs = Enumerable.Range(0, node.Outputs.Count).Select(port => new Source(node, port));
            foreach (Source source in outputs.Where(graph.HasSlot))
            {
                PortCode port = graph.PortOf(source)!;
                code.Line($"{port.Method("Store")}(outputs.{port.Member}, ref Slots[{graph.SlotOf(source)}]);");
            }

            if (graph.RecordsOutcome(node))
            {
                code.Line($"_outcomes[{node.Index}] = NodeFate.Completed;");
            }

            if (graph.Graph.Secrets.Exists(secret => secret.From.Source.Node == node))
            {
                code.Line($"HideSecrets({node.Index});");
            }

            code.Line("return StepOutcome.Completed;");
        }
    }

    private static void WriteAreInputsValid(CodeWriter code, InputCode[] inputs)
    {
        string allValid = Conditions.All(inputs.Select((input, i) => new InputCheckEmitter(input).Condition(i)));
        code.Line("protected override bool AreInputsValid() =>").Indented(allValid + ";");
    }

    private void WriteStoreInputs(CodeWriter code, InputCode[] inputs)
    {
        using (code.Block("protected override void StoreInputs()"))
        {
            for (int i = 0; i < inputs.Length; i++)
            {
                var source = new Source(null, i);
                if (!graph.HasSlot(source))
                {
                    continue;
                }

                InputCode input = inputs[i];
                string whenAbsent = input.IsWrapped ? $"!{input.HasValue} ? {ValueLiterals.Slot(input.Input.Schema.Default)} : " : "";
                code.Line($"Slots[{graph.SlotOf(source)}] = {whenAbsent}Slot.Of({input.Json});");
            }
        }
    }

    private static void WriteGetInput(CodeWriter code, InputCode[] inputs)
    {
        using (code.Block("protected override NodeValue? GetInput(int input) => input switch", "};"))
        {
            for (int i = 0; i < inputs.Length; i++)
            {
                string guard = inputs[i].IsWrapped ? $" when {inputs[i].HasValue}" : "";
                code.Line($"{i}{guard} => {inputs[i].Json},");
            }

            code.Line("_ => default(NodeValue?),");
        }
    }

    private void WriteOutcomeArray(CodeWriter code) =>
        code.Lines(
            $$"""
            [global::System.Runtime.CompilerServices.InlineArray({{Math.Max(1, graph.Steps.Length)}})]
            private struct OutcomeArray
            {
                private NodeFate _first;
            }
            """
        );
}
