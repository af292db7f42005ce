using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the class <c>Out</c>, which stores a node's outputs in their slots.</summary>
internal sealed class StoreEmitter
{
    private readonly PortsModel _ports;
    private readonly Methods _methods = new();
    private readonly WriterEmitter _writers;

    public StoreEmitter(PortsModel ports) => (_ports, _writers) = (ports, new WriterEmitter(ports, _methods));

    public void Write(CodeWriter code, string access)
    {
        using (code.Gap().Block($"{access} static class Out"))
        {
            WriteStore(code);
            if (Facade.MayBeUnsound(_ports))
            {
                WriteCheck(code.Gap());
            }

            foreach (MemberModel port in _ports.Root.Ports)
            {
                using (
                    code.Gap()
                        .Line(Methods.Inline)
                        .Block($"public static void Store{port.Name.TrimStart('@')}({port.DeclaredType} value, ref Slot slot)")
                )
                {
                    WritePort(code, port, "value", "slot");
                }

                code.Gap()
                    .Line(
                        $"public static NodeValue Json{port.Name.TrimStart('@')}({port.Type.Name} value) => {_writers.WriterOf(port.Type)}(value);"
                    );
            }

            _methods.WriteAll(code);
        }
    }

    private void WriteNullCheck(CodeWriter code)
    {
        if (!_ports.Root.IsValueType)
        {
            code.If("outputs is null", "throw new InvalidOperationException(\"The node returned null in place of its outputs.\");").Gap();
        }
    }

    private void WriteStore(CodeWriter code)
    {
        using (code.Line(Methods.Inline).Block($"public static void Store({_ports.Root.Name} outputs, OutputSlots slots)"))
        {
            WriteNullCheck(code);
            int index = 0;
            foreach (MemberModel member in _ports.Root.Members)
            {
                if (member.IsPort)
                {
                    code.Line($"Store{member.Name.TrimStart('@')}(outputs.{member.Name}, ref slots[{index++}]);");
                }
                else
                {
                    WritePort(code, member, $"outputs.{member.Name}", "slots[branch]");
                }
            }
        }
    }

    /// <summary>For a compiled graph, which keeps outputs typed: throws wherever storing them would.</summary>
    private void WriteCheck(CodeWriter code)
    {
        using (code.Line(Methods.Inline).Block($"public static void Check({_ports.Root.Name} outputs)"))
        {
            WriteNullCheck(code);
            foreach (MemberModel port in _ports.Root.Ports)
            {
                string value = $"outputs.{port.Name}{(port.Wrapper == Wrapper.None ? "" : ".Value")}";
                string isPresent = port.Wrapper switch
                {
                    Wrapper.None => "",
                    Wrapper.Optional => $"outputs.{port.Name}.HasValue && ",
                    _ => $"outputs.{port.Name}.IsTaken && ",
                };
                if (new SoundnessEmitter(_ports, _methods).Condition(port.Type, value) is { } isSound)
                {
                    code.If($"{isPresent}!({isSound})", $"_ = {_writers.WriterOf(port.Type)}({value});");
                }
            }
        }
    }

    private void WritePort(CodeWriter code, MemberModel port, string value, string slot)
    {
        string inner = port.Wrapper == Wrapper.None ? value : value + ".Value";
        List<(string Condition, string Statement)> cases = port.Wrapper switch
        {
            Wrapper.None => [],
            Wrapper.Optional => [($"!{value}.HasValue", $"{slot}.SetAbsent();")],
            Wrapper.NamedBranch => [($"slots.ChooseBranch({value}.Name) is not (>= 0 and int branch)", "{ }")],
            _ => [($"!{value}.IsTaken", $"{slot}.SetDead();")],
        };
        if (port.Type.Kind == PortKind.Nullable)
        {
            cases.Add(($"{inner} is null", $"{slot}.SetNull();"));
            inner += ".Value";
        }

        TypeModel type = port.Type.Underlying;
        if (
            type.Kind is not (PortKind.Scalar or PortKind.Enum)
            && !_ports.IsMutable(type)
            && new SoundnessEmitter(_ports, _methods).Condition(type, inner) is { } isSound
        )
        {
            cases.Add(($"!{isSound}", $"{slot}.Set({_writers.WriterOf(type)}({inner}));"));
        }

        string store = $"{slot}.Set{(port.Wrapper == Wrapper.BareBranch ? "(true)" : Arguments(type, inner))};";
        for (int i = 0; i < cases.Count; i++)
        {
            code.Line($"{(i == 0 ? "" : "else ")}if ({cases[i].Condition}) {cases[i].Statement}");
        }

        code.Line(cases.Count == 0 ? store : "else " + store);
    }

    private string Arguments(TypeModel type, string value) =>
        type switch
        {
            { Name: "sbyte" or "byte" or "short" or "ushort" or "int" or "uint" } => $"((long){value})",
            { Scalar.FitsSlot: true } => $"({value})",

            // Converted at once, so that NaN or an unnamed number fails the node that produced it.
            { Kind: PortKind.Enum } or { Name: "float" } => $"({_writers.WriterOf(type)}({value}))",

            // Each port that reads a mutable value gets a copy of its own from the JSON, and so does each retry.
            _ when _ports.IsMutable(type) => $"({_writers.WriterOf(type)}({value}))",
            _ => $"<{type.Name}>({value}, {_writers.WriterOf(type)})",
        };
}
