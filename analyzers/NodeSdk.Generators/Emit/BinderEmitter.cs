using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the class <c>In</c>, which binds a node's parameters from their slots.</summary>
internal sealed class BinderEmitter
{
    private readonly PortsModel _ports;
    private readonly List<MemberModel> _slots;
    private readonly Methods _methods = new();
    private readonly ReaderEmitter _readers;
    private readonly WriterEmitter _writers;
    private readonly CheckEmitter _checks;

    public BinderEmitter(PortsModel ports)
    {
        _ports = ports;
        _slots = [.. ports.Root.Ports];
        _readers = new ReaderEmitter(ports, _methods);
        _writers = new WriterEmitter(ports, _methods);
        _checks = new CheckEmitter(ports, _methods, _writers);
    }

    private RecordModel Root => _ports.Root;

    public void Write(CodeWriter code, string access)
    {
        using (code.Gap().Block($"{access} static class In"))
        {
            WriteTryBind(code);
            WriteTryBindConstant(code.Gap());
            _writers.WriteRecord(code.Gap(), $"public static NodeValue ToJson({Root.Name} value)", Root, leavesOutNulls: true);
            foreach (MemberModel member in Root.Members.Where(member => member.Wrapper != Wrapper.Extras))
            {
                WriteGetter(code.Gap(), member);
            }

            WriteTypedAccess(code);
            _methods.WriteAll(code);
        }
    }

    private static string GetterOf(MemberModel port) => "TryGet" + port.Name.TrimStart('@');

    /// <summary>What a compiled graph needs to hand a node typed values.</summary>
    private void WriteTypedAccess(CodeWriter code)
    {
        foreach (MemberModel port in _slots)
        {
            code.Gap()
                .Line(
                    $"public static NodeValue Json{port.Name.TrimStart('@')}({port.Type.Name} value) => {_writers.WriterOf(port.Type)}(value);"
                );
            if (_checks.Condition(port.Type, "value") is { } condition)
            {
                code.Gap()
                    .Line(Methods.Inline)
                    .Line($"public static bool Accepts{port.Name.TrimStart('@')}({port.Type.Name} value, ValueChecker checker) =>")
                    .Indented(condition + ";");
            }
        }

        if (Facade.CanBeBuilt(Root))
        {
            string members = string.Join(", ", _slots.Select(port => $"{port.DeclaredType} {port.Name}"));
            code.Gap()
                .Line(Methods.Inline)
                .Line($"public static {Root.Name} Create({members}) =>")
                .Indented(RecordBuilderEmitter.Construct(Root, _slots.Select(port => (port, port.Name))) + ";");
        }
    }

    private void WriteTryBind(CodeWriter code)
    {
        using (
            code.Line(Methods.Inline)
                .Block($"public static bool TryBind(ParameterSlots bag, ValueChecker checker, out {Root.Name} parameters)")
        )
        {
            code.Line("parameters = default;");
            if (Root.Members.Any(member => member.Injected is not null))
            {
                code.Line("Slot injected;");
            }

            new RecordBuilderEmitter(_readers, _methods).Write(code, Root, "parameters", (member, local) =>
                member.Injected is { } name
                    ? (
                        $"(injected = Injection.Internal(bag.Context, {Literals.Quote(name)})).HasValue",
                        $"{GetterOf(member)}(injected, checker, out {local})"
                    )
                    : (
                        $"bag[{_slots.IndexOf(member)}].HasValue",
                        $"{GetterOf(member)}(bag[{_slots.IndexOf(member)}], checker, out {local})"
                    )
            );
            code.Line($"return {string.Join(" && ", CheckEmitter.Rules(Root, "parameters").DefaultIfEmpty("true"))};");
        }
    }

    private void WriteTryBindConstant(CodeWriter code)
    {
        using (
            code.Block("public static bool TryBindConstant(int parameter, ref Slot slot, ValueChecker checker) => parameter switch", "};")
        )
        {
            for (int i = 0; i < _slots.Count; i++)
            {
                MemberModel member = _slots[i];
                TypeModel type = member.Type.Underlying;

                // A mutable constant stays JSON, so that each run gets a copy of its own.
                string? keep =
                    _ports.IsMutable(type) || type.Scalar is { FitsSlot: true, IsNumber: false } ? null
                    : member.Type.Kind == PortKind.Nullable ? "(value is null || slot.Keep(value.Value))"
                    : "slot.Keep(value)";
                code.Line($"{i} => {GetterOf(member)}(slot, checker, out {(keep is null ? "_)" : $"var value) && {keep}")},");
            }

            code.Line("_ => false,");
        }
    }

    /// <summary>The method that reads one port from its slot and checks it.</summary>
    private void WriteGetter(CodeWriter code, MemberModel port)
    {
        TypeModel type = port.Type,
            underlying = type.Underlying;
        bool fitsSlot = underlying.Scalar is { FitsSlot: true };
        string Get(string target) =>
            fitsSlot ? $"slot.TryGet(out {target})" : $"slot.TryGet<{underlying.Name}>({_readers.ReaderOf(underlying)}, out {target})";

        // Comparing a number again costs less than asking whether it is a constant.
        bool isCheap =
            underlying.Scalar is { IsNumber: true }
            || (underlying is { Scalar: not null, Constraints: var constraints } && constraints == Constraints.None);
        string? condition = _checks.Condition(type, "value", isFromJson: fitsSlot || underlying.Kind == PortKind.Enum);
        string check =
            condition is null ? ""
            : isCheap ? $" && {condition}"
            : $" && (slot.IsChecked || ({condition}))";
        string header = $"public static bool {GetterOf(port)}(in Slot slot, ValueChecker checker, out {type.Name} value)";
        code.Line(Methods.Inline);
        if (type.Kind != PortKind.Nullable)
        {
            code.Line($"{header} =>").Indented($"{Get("value")}{check};");
            return;
        }

        using (code.Block(header))
        {
            code.Line($"bool isPresent = {Get($"{underlying.Name} present")} && !slot.IsNull;");
            code.Line($"value = isPresent ? present : default({type.Name});");
            code.Line($"return (isPresent || slot.IsNull){check};");
        }
    }
}
