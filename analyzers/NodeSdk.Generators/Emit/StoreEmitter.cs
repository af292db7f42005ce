using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the class <c>Out</c>, which stores a node's outputs in their slots.</summary>
internal sealed class StoreEmitter
{
    private readonly PortsModel _ports;
    private readonly HelperMembers _helpers = new();
    private readonly WriterEmitter _writers;
    private readonly SoundnessEmitter _soundness;

    public StoreEmitter(PortsModel ports)
    {
        _ports = ports;
        _writers = new WriterEmitter(ports, _helpers);
        _soundness = new SoundnessEmitter(ports, _helpers);
    }

    public void Write(CodeWriter code, string access)
    {
        using (code.Gap().Block($"{access} static class Out"))
        {
            WriteStore(code);
            if (Facade.ChecksOutputs(_ports))
            {
                WriteCheck(code.Gap());
            }

            foreach (MemberModel port in _ports.Root.Ports)
            {
                code.Gap().Line(Snippets.AggressiveInlining);
                using (code.Block($"public static void Store{port.BareName}({port.DeclaredType} value, ref Slot slot)"))
                {
                    WritePort(code, port, "value", "slot");
                }

                _writers.WritePortToJson(code.Gap(), port);
            }

            _helpers.WriteAll(code);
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
        using (code.Line(Snippets.AggressiveInlining).Block($"public static void Store({_ports.Root.Name} outputs, OutputSlots slots)"))
        {
            WriteNullCheck(code);
            int index = 0;
            foreach (MemberModel member in _ports.Root.Members)
            {
                if (member.IsPort)
                {
                    code.Line($"Store{member.BareName}(outputs.{member.Name}, ref slots[{index}]);");
                    index++;
                }
                else
                {
                    WritePort(code, member, $"outputs.{member.Name}", "slots[branch]");
                }
            }
        }
    }

    /// <summary>
    /// Writes the method that throws wherever storing the outputs would. A generated graph keeps them typed, and calls this.
    /// </summary>
    private void WriteCheck(CodeWriter code)
    {
        using (code.Line(Snippets.AggressiveInlining).Block($"public static void Check({_ports.Root.Name} outputs)"))
        {
            WriteNullCheck(code);

            // A port with a sequence is always stored, and is checked then.
            foreach (MemberModel port in _ports.Root.Ports.Where(port => !_ports.HasSequence(port.Type)))
            {
                string value = port.Wrapper == Wrapper.None ? $"outputs.{port.Name}" : $"outputs.{port.Name}.Value";
                string isPresent = port.Wrapper switch
                {
                    Wrapper.None => "",
                    Wrapper.Optional => $"outputs.{port.Name}.HasValue && ",
                    _ => $"outputs.{port.Name}.IsTaken && ",
                };
                if (_soundness.Condition(port.Type, value) is { } isSound)
                {
                    code.If($"{isPresent}!({isSound})", $"_ = {_writers.ToPlainJson(port.Type, value)};");
                }
            }
        }
    }

    /// <summary>Writes the statement that stores one output: first the special cases, and then the plain value.</summary>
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
        bool travelsAsJson = port.Type.TravelsAsJson;
        bool isStoredByReference = type.Kind is not (PortKind.Scalar or PortKind.Enum) && !PortsModel.IsCopied(port.Type);
        if (isStoredByReference && _soundness.Condition(type, inner) is { } isSound)
        {
            cases.Add(($"!{isSound}", $"{slot}.Set({_writers.ToPlainJson(type, inner)});"));
        }

        string otherwise = "";
        foreach ((string condition, string statement) in cases)
        {
            code.Line($"{otherwise}if ({condition}) {statement}");
            otherwise = "else ";
        }

        string set = port.Wrapper == Wrapper.BareBranch ? "Set(true)" : SetCall(type, inner, travelsAsJson);
        code.Line($"{otherwise}{slot}.{set};");
    }

    private string SetCall(TypeModel type, string value, bool travelsAsJson) =>
        type switch
        {
            _ when travelsAsJson => $"Set({_writers.ToPlainJson(type, value)})",
            { KeepsIdentity: true, CopyKey: not null } => $"Set({_writers.Capture(type, value, _soundness)})",
            { KeepsIdentity: true } => $"SetTyped<{type.Name}>({value}, {_writers.CodecOf(type)})",
            { Name: "sbyte" or "byte" or "short" or "ushort" or "int" or "uint", IsCustomized: false } => $"Set((long){value})",
            { FitsSlot: true } => $"Set({value})",

            // These are converted at once, so that NaN or an unnamed number fails the node that produced it.
            { Kind: PortKind.Enum } or { Name: "float" } or { IsCustomized: true } => $"Set({_writers.ToJson(type, value)})",

            // These hold nothing but JSON, from which each reader gets a copy of its own.
            { CopyKey: not null } => $"Set({_writers.ToJson(type, value)})",
            _ => $"Set<{type.Name}>({value}, {_writers.WriterOf(type)})",
        };
}
