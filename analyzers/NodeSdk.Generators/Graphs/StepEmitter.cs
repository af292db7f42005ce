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

    /// <summary>The expression for the node's instance, cast to its interface if it must be called through that.</summary>
    private string Instance
    {
        get
        {
            string instance = $"nodes.{step.InstanceField}";
            string contract = Node.Type!.IsAsync ? "IAsyncNode" : "INode";
            return Code.IsExplicit ? $"(({contract}<{Code.ParametersType}, {Code.OutputsType}>){instance})" : instance;
        }
    }

    /// <summary>Creates a scope of names for locals, which avoids those that the surrounding code uses.</summary>
    public static Identifiers CreateLocals() => new("nodes", "call", "parameters", "slots", "node", "outcome", "token", "_");

    /// <summary>Writes the node into the straight-line body, where the nodes after it read its locals.</summary>
    public void WriteInline(CodeWriter code)
    {
        string runs = RunCondition();
        string outputs = locals.TakeLocal(step.Name);
        if (runs == Conditions.True)
        {
            WriteDirectCall(code, $"var {outputs}");
            step.Locals = (outputs, Conditions.True);
            return;
        }

        string hasRun = locals.TakeLocal(step.Name + "Runs");
        code.Line($"{Code.OutputsType} {outputs} = default;");
        code.Line($"bool {hasRun} = {runs};");
        using (code.Block($"if ({hasRun})"))
        {
            WriteDirectCall(code, outputs);
        }

        step.Locals = (outputs, hasRun);
    }

    /// <summary>Writes the node as a method of its own, which the scheduler can call at any time.</summary>
    public void WriteRun(CodeWriter code, string nodesClass)
    {
        code.Gap().Line($"// {ValueLiterals.CommentText(Node.ToString())}");
        code.Line(Snippets.AggressiveInlining);
        using (code.Block($"private StepOutcome Run{step.Name}({nodesClass} nodes)"))
        {
            string runs = RunCondition();
            if (runs != Conditions.True)
            {
                code.If(Conditions.Not(runs), Skip).Gap();
            }

            if (Node.Policy.TimeoutMs is not null)
            {
                code.Line($"StartClock({Node.Index});");
            }

            if (step.ParameterSlots is null)
            {
                string parameters = WriteTypedParameters(code);
                WriteCall(code, parameters);
            }
            else
            {
                WriteSlotParameters(code);
                WriteCall(code, "parameters");
            }
        }
    }

    /// <summary>
    /// Writes the case that copies the node's typed parameters into slots. A run needs them there to give the node its
    /// <c>ParameterBag</c>, and to explain why they were refused.
    /// </summary>
    public void WriteParameterCase(CodeWriter code)
    {
        using (code.Block($"case {Node.Index}:"))
        {
            for (int i = 0; i < Node.Parameters.Count; i++)
            {
                code.Line($"slots[{i}] = {ChooseAmongEdges(i, AsSlot, ValueLiterals.Slot(Node.FallbackOf(i)))};");
            }

            code.Line("break;");
        }

        string AsSlot(Source from) => graph.TypeOf(from) is null ? SlotOf(from) : $"Slot.Of({graph.JsonOf(from)})";
    }

    private static string DeclaredTypeOf(PortCode port) => port.Wrapper == Wrapper.Optional ? $"Optional<{port.Type}>" : port.Type;

    private static string Wrap(PortCode port, string value) =>
        port.Wrapper == Wrapper.Optional ? $"Optional.Of<{port.Type}>({value})" : value;

    private string SlotOf(Source source) => $"Slots[{graph.SlotOf(source)}]";

    /// <summary>Returns the condition that the node runs: each group of its edges has a live one.</summary>
    private string RunCondition() =>
        Conditions.All(graph.Liveness.ConditionsOf(Node).Select(group => Conditions.Any(group.Select(source => graph.IsLive(source)))));

    /// <summary>Returns a conditional expression that takes the first edge that brings a value, or else the fallback.</summary>
    private string ChooseAmongEdges(int parameter, Func<Source, string> valueOf, string fallback)
    {
        string choice = "";
        foreach (Candidate candidate in step.Candidates[parameter])
        {
            if (candidate.IsCertain)
            {
                return choice + valueOf(candidate.From);
            }

            choice += $"{candidate.Condition} ? {valueOf(candidate.From)} : ";
        }

        return choice + fallback;
    }

    private void WriteDirectCall(CodeWriter code, string outputs)
    {
        code.Line(OrderEmitter.Enter(step));
        string parameters = WriteTypedParameters(code);
        string call = $"{Instance}.Process({parameters}, Context({Node.Index}))";
        OrderEmitter.WriteCallOrReturn(code, $"Keep{step.Name}({call}, out {outputs})");
    }

    private void WriteCall(CodeWriter code, string parameters)
    {
        string keep = $"Keep{step.Name}";
        string arguments = $"{parameters}, Context({Node.Index})";
        if (!Code.IsTyped)
        {
            code.Line($"return CallThroughSlots({Node.Index});");
        }
        else if (Node.Type!.IsAsync)
        {
            code.Line($"var call = {Instance}.ProcessAsync({arguments});");
            code.Line($"return call.IsCompletedSuccessfully ? {keep}(call.Result) : StepOutcome.Await(call, {keep});");
        }
        else
        {
            string discardOutputs = step.IsDirect ? ", out _" : "";
            code.Line($"return {keep}({Instance}.Process({arguments}){discardOutputs});");
        }
    }

    /// <summary>Writes the statements that gather each parameter, and returns the expression that builds their record.</summary>
    private string WriteTypedParameters(CodeWriter code)
    {
        List<(PortCode Port, string Value)> members = [];
        for (int i = 0; i < Code.Parameters.Length; i++)
        {
            members.Add((Code.Parameters[i], WriteTypedParameter(code, i)));
        }

        // Another assembly's record may have a constructor or setters that only its facade can reach.
        if (!Code.IsOwn)
        {
            return $"{Code.Alias}.In.Create({string.Join(", ", members.Select(member => member.Value))})";
        }

        return RecordBuilderEmitter.Construct(
            Code.ParametersType,
            members.Where(member => member.Port.IsConstructorParameter).Select(member => member.Value),
            members.Where(member => member.Port.IsInitialized).Select(member => $"{member.Port.Member} = {member.Value}")
        );
    }

    /// <summary>Writes the statements that gather one parameter, and returns the expression for its value.</summary>
    private string WriteTypedParameter(CodeWriter code, int index)
    {
        PortCode port = Code.Parameters[index];
        Candidate[] candidates = step.Candidates[index];
        string type = DeclaredTypeOf(port);
        if (candidates.Length == 0)
        {
            // The cast gives a literal its exact type, so that the right constructor is chosen.
            return type is "int" or "bool" or "string" or "decimal" or "double" ? FallbackOf(index) : $"({type})({FallbackOf(index)})";
        }

        string local = locals.TakeLocal(step.Name + port.Member.TrimStart('@'));
        if (candidates is [{ IsCertain: true } only])
        {
            string value = WriteRead(code, port, only.From);
            code.Line($"{type} {local} = {Wrap(port, value)};");
        }
        else
        {
            code.Line($"{type} {local};");
            WriteChoice(code, index, local);
        }

        return local;
    }

    /// <summary>Writes an if statement that assigns a local from the first edge that brings a value, or else from the fallback.</summary>
    private void WriteChoice(CodeWriter code, int index, string local)
    {
        PortCode port = Code.Parameters[index];
        string keyword = "if";
        foreach (Candidate candidate in step.Candidates[index])
        {
            using (code.Block(candidate.IsCertain ? "else" : $"{keyword} ({candidate.Condition})"))
            {
                string value = WriteRead(code, port, candidate.From);
                code.Line($"{local} = {Wrap(port, value)};");
            }

            keyword = "else if";
        }

        if (step.FallsBack(index))
        {
            using (code.Block("else"))
            {
                code.Line($"{local} = {FallbackOf(index)};");
            }
        }

        code.Gap();
    }

    /// <summary>Returns the expression for a typed parameter that no edge gives a value.</summary>
    private string FallbackOf(int index)
    {
        PortCode port = Code.Parameters[index];
        return Node.FallbackOf(index) is { } constant
            ? Wrap(port, port.Literal(constant) ?? $"nodes.{step.ConstantField(index)}")
            : $"default({DeclaredTypeOf(port)})";
    }

    /// <summary>Writes the check of the value that an edge brings, and returns the expression for that value.</summary>
    private string WriteRead(CodeWriter code, PortCode port, Source from)
    {
        bool hasSameForm = from.Node is null || graph.PortOf(from)?.IsCustomized == port.IsCustomized;
        if (hasSameForm && graph.TypeOf(from) is { } type && (type == port.Type || type + "?" == port.Type))
        {
            if (port.IsChecked)
            {
                code.If($"!{port.Method("Accepts")}({graph.ValueOf(from)}, Checker)", Reject).Gap();
            }

            return graph.ValueOf(from);
        }

        string read = locals.Take("read");
        code.If($"!{port.Method("TryGet")}({SlotOf(from)}, Checker, out var {read})", Reject).Gap();
        return read;
    }

    /// <summary>Writes the statements that fill each parameter's slot, and for a typed node bind the local <c>parameters</c>.</summary>
    private void WriteSlotParameters(CodeWriter code)
    {
        for (int i = 0; i < Node.Parameters.Count; i++)
        {
            WriteSlotParameter(code, i);
        }

        if (Code.IsTyped)
        {
            code.If($"!{Code.Alias}.In.TryBind(Parameters({Node.Index}), Checker, out var parameters)", Reject).Gap();
        }
    }

    private void WriteSlotParameter(CodeWriter code, int index)
    {
        Port port = Node.Parameters[index];
        string slot = $"Slots[{step.ParameterSlots![index]}]";
        if (step.ChosenPerCall.Contains(index))
        {
            int fallbackSlot = step.ConstantSlots.TryGetValue(index, out int constantSlot) ? constantSlot : 0;
            code.Line($"{slot} = {ChooseAmongEdges(index, SlotOf, $"Slots[{fallbackSlot}]")};");
        }

        if (step.FallsBack(index) && Node.TemplateOf(index) is { } template)
        {
            using (code.Block($"if (!{slot}.HasValue)"))
            {
                string value = new TemplateEmitter(graph, locals, port).Write(code, template);
                code.Line($"{slot} = Slot.Of({value});");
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
}
