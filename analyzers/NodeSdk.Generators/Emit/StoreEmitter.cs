using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the class <c>Out</c>, which stores a node's outputs in their slots.</summary>
internal sealed class StoreEmitter
{
    private readonly PortsModel _ports;
    private readonly Methods _methods = new();
    private readonly WriterEmitter _writers;

    public StoreEmitter(PortsModel ports) => (_ports, _writers) = (ports, new WriterEmitter(ports, _methods));

    public void Write(CodeWriter code)
    {
        RecordModel root = _ports.Root;
        using (code.Gap().Block("internal static class Out"))
        {
            using (code.Line(Methods.Inline).Block($"public static void Store({root.Name} outputs, OutputSlots slots)"))
            {
                if (!root.IsValueType)
                {
                    code.If("outputs is null", "throw new InvalidOperationException(\"The node returned null in place of its outputs.\");").Gap();
                }

                int index = 0;
                foreach (MemberModel member in root.Members)
                {
                    WritePort(code, member, member.IsPort ? $"slots[{index++}]" : "slots[branch]");
                }
            }

            _methods.WriteAll(code);
        }
    }

    private void WritePort(CodeWriter code, MemberModel port, string slot)
    {
        string value = $"outputs.{port.Name}";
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
        if (type.Kind is not (PortKind.Scalar or PortKind.Enum) && !_ports.IsMutable(type) && new SoundnessEmitter(_ports, _methods).Condition(type, inner) is { } isSound)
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

    private string Arguments(TypeModel type, string value) => type switch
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
