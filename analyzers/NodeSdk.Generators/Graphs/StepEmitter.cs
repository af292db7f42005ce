using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the code that runs one node: it tests the edges, gathers the parameters and makes the call.</summary>
internal sealed class StepEmitter(GraphCode graph, StepCode step, Identifiers locals)
{
    public const string Skip = "return StepOutcome.Completed;";

    private const string Reject = "return StepOutcome.Rejected;";

    private GraphNode Node => step.Node;

    private NodeCode Code => step.Code;

    private string Instance =>
        Code.IsExplicit
            ? $"(({(Node.Type!.IsAsync ? "IAsyncNode" : "INode")}<{Code.ParametersType}, {Code.OutputsType}>)nodes._node{step.Name})"
            : $"nodes._node{step.Name}";

    private string Runs =>
        Conditions.All(graph.Liveness.ConditionsOf(Node).Select(group => Conditions.Any(group.Select(source => graph.IsLive(source)))));

    public static Identifiers CreateLocals() => new("nodes", "call", "parameters", "slots", "node", "outcome", "token", "_");

    /// <summary>The field of the graph's nodes that holds a constant that C# cannot spell.</summary>
    public static string ConstantField(StepCode step, int parameter) => $"_constant{parameter}Of{step.Name}";

    /// <summary>Writes the node into the straight-line body, where the nodes after it read its locals.</summary>
    public void WriteInLine(CodeWriter code)
    {
        (string runs, string outputs) = (Runs, locals.TakeLocal(step.Name));
        if (runs == Conditions.True)
        {
            WriteDirectCall(code, $"var {outputs}");
            step.Locals = (outputs, Conditions.True);
            return;
        }

        string hasRun = locals.TakeLocal(step.Name + "Runs");
        using (code.Line($"{Code.OutputsType} {outputs} = default;").Line($"bool {hasRun} = {runs};").Block($"if ({hasRun})"))
        {
            WriteDirectCall(code, outputs);
        }

        step.Locals = (outputs, hasRun);
    }

    /// <summary>Writes the node as a method of its own, which the scheduler can call at any time.</summary>
    public void WriteRun(CodeWriter code, string nodesClass)
    {
        code.Gap().Line($"// {ValueLiterals.CommentText(Node.ToString())}");
        using (code.Line(Methods.Inline).Block($"private StepOutcome Run{step.Name}({nodesClass} nodes)"))
        {
            if (Runs is var runs && runs != Conditions.True)
            {
                code.If(Conditions.Not(runs), Skip).Gap();
            }

            if (Node.Policy.TimeoutMs is not null)
            {
                code.Line($"StartClock({Node.Index});");
            }

            WriteCall(code, step.ParameterSlots is null ? WriteTypedParameters(code) : WriteSlotParameters(code));
        }
    }

    /// <summary>Writes the case that shows a node its typed parameters as a bag, or explains why they were refused.</summary>
    public void WriteParameterCase(CodeWriter code)
    {
        using (code.Block($"case {Node.Index}:"))
        {
            for (int i = 0; i < Node.Parameters.Count; i++)
            {
                string fallback = Node.FallbackOf(i) is { } constant ? $"Slot.Of({ValueLiterals.Of(constant)})" : "Slots[0]";
                code.Line(
                    $"slots[{i}] = {Choose(i, from => graph.TypeOf(from) is null ? $"Slots[{graph.SlotOf(from)}]" : $"Slot.Of({graph.JsonOf(from)})", fallback)};"
                );
            }

            code.Line("break;");
        }
    }

    private string Choose(int parameter, Func<Source, string> valueOf, string fallback) =>
        string.Concat(
            step.Candidates[parameter]
                .Select(candidate => candidate.IsSure ? valueOf(candidate.From) : $"{candidate.When} ? {valueOf(candidate.From)} : ")
        ) + (step.FallsBack(parameter) ? fallback : "");

    private void WriteDirectCall(CodeWriter code, string outputs)
    {
        string parameters = WriteTypedParameters(code.Line(OrderEmitter.Enter(step)));
        code.Line(OrderEmitter.Expect($"Keep{step.Name}({Instance}.Process({parameters}, Context({Node.Index})), out {outputs})"));
    }

    private void WriteCall(CodeWriter code, string parameters)
    {
        if (!Code.IsTyped)
        {
            code.Line($"return CallThroughSlots({Node.Index});");
        }
        else if (Node.Type!.IsAsync)
        {
            code.Line($"var call = {Instance}.ProcessAsync({parameters}, Context({Node.Index}));");
            code.Line($"return call.IsCompletedSuccessfully ? Keep{step.Name}(call.Result) : StepOutcome.Await(call, Keep{step.Name});");
        }
        else
        {
            code.Line(
                $"return Keep{step.Name}({Instance}.Process({parameters}, Context({Node.Index})){(step.IsDirect ? ", out _" : "")});"
            );
        }
    }

    private string WriteTypedParameters(CodeWriter code)
    {
        (PortCode Port, string Value)[] values = [.. Code.Parameters.Select((port, i) => (port, WriteTypedParameter(code, port, i)))];

        // Another assembly's record may have a constructor or setters that only its facade can reach.
        return Code.IsOwn
            ? RecordBuilderEmitter.Construct(
                Code.ParametersType,
                values.Where(v => v.Port.IsArgument).Select(v => v.Value),
                values.Where(v => v.Port.IsInitialized).Select(v => $"{v.Port.Member} = {v.Value}")
            )
            : $"{Code.Alias}.In.Create({string.Join(", ", values.Select(v => v.Value))})";
    }

    private string WriteTypedParameter(CodeWriter code, PortCode port, int index)
    {
        string declared = port.Wrapper == Wrapper.Optional ? $"Optional<{port.Type}>" : port.Type;
        string Wrap(string value) => port.Wrapper == Wrapper.Optional ? $"Optional.Of<{port.Type}>({value})" : value;
        string fallback = Node.FallbackOf(index) is { } constant
            ? Wrap(port.Literal(constant) ?? $"nodes.{ConstantField(step, index)}")
            : $"default({declared})";
        if (step.Candidates[index] is not [_, ..] candidates)
        {
            // With its exact type, so that the right constructor is chosen.
            return declared is "int" or "bool" or "string" or "decimal" or "double" ? fallback : $"({declared})({fallback})";
        }

        string local = locals.TakeLocal(step.Name + port.Member.TrimStart('@'));
        if (candidates is [{ IsSure: true } only])
        {
            code.Line($"{declared} {local} = {Wrap(WriteRead(code, port, only.From))};");
            return local;
        }

        code.Line($"{declared} {local};");
        for (int i = 0; i < candidates.Length; i++)
        {
            using (code.Block(candidates[i].IsSure ? "else" : $"{(i > 0 ? "else " : "")}if ({candidates[i].When})"))
            {
                code.Line($"{local} = {Wrap(WriteRead(code, port, candidates[i].From))};");
            }
        }

        if (step.FallsBack(index))
        {
            using (code.Block("else"))
            {
                code.Line($"{local} = {fallback};");
            }
        }

        code.Gap();
        return local;
    }

    /// <summary>Writes the check of a wired value, and returns the expression for it.</summary>
    private string WriteRead(CodeWriter code, PortCode port, Source from)
    {
        if (graph.TypeOf(from) is { } type && (type == port.Type || type + "?" == port.Type))
        {
            if (port.IsChecked)
            {
                code.If($"!{port.Method("Accepts")}({graph.ValueOf(from)}, Checker)", Reject).Gap();
            }

            return graph.ValueOf(from);
        }

        string read = locals.Take("read");
        code.If($"!{port.Method("TryGet")}(Slots[{graph.SlotOf(from)}], Checker, out var {read})", Reject).Gap();
        return read;
    }

    private string WriteSlotParameters(CodeWriter code)
    {
        for (int i = 0; i < Node.Parameters.Count; i++)
        {
            (Port port, string slot) = (Node.Parameters[i], $"Slots[{step.ParameterSlots![i]}]");
            if (step.Chosen.Contains(i))
            {
                code.Line(
                    $"{slot} = {Choose(i, from => $"Slots[{graph.SlotOf(from)}]", $"Slots[{(step.ConstantSlots.TryGetValue(i, out int constant) ? constant : 0)}]")};"
                );
            }

            if (step.FallsBack(i) && Node.TemplateOf(i) is { } template)
            {
                using (code.Block($"if (!{slot}.HasValue)"))
                {
                    code.Line($"{slot} = Slot.Of({new TemplateEmitter(graph, locals).Write(code, template, port)});");
                }

                code.Gap();
            }

            if (port.Schema.HoldsSecrets)
            {
                code.Line(SecretEmitter.Hide(graph, $"{slot}.Find()", port.Schema));
            }

            if (port.SkipsWhenMissing)
            {
                code.If($"!{slot}.HasValue", Skip).Gap();
            }
        }

        if (Code.IsTyped)
        {
            code.If($"!{Code.Alias}.In.TryBind(Parameters({Node.Index}), Checker, out var parameters)", Reject).Gap();
        }

        return "parameters";
    }
}
