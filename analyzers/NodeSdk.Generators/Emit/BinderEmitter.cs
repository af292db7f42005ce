using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the class <c>In</c>, which binds a node's parameters from their slots.</summary>
internal sealed class BinderEmitter
{
    private readonly PortsModel _ports;
    private readonly List<MemberModel> _slots;
    private readonly HelperMembers _helpers = new();
    private readonly ReaderEmitter _readers;
    private readonly WriterEmitter _writers;
    private readonly CheckEmitter _checks;
    private readonly SoundnessEmitter _soundness;

    public BinderEmitter(PortsModel ports)
    {
        _ports = ports;
        _slots = [.. ports.Root.Ports];
        _readers = new ReaderEmitter(ports, _helpers);
        _writers = new WriterEmitter(ports, _helpers);
        _checks = new CheckEmitter(ports, _helpers, _writers);
        _soundness = new SoundnessEmitter(ports, _helpers);
    }

    private RecordModel Root => _ports.Root;

    public void Write(CodeWriter code, string access)
    {
        using (code.Gap().Block($"{access} static class In"))
        {
            WriteTryBind(code);
            WriteTryBindConstant(code.Gap());
            _writers.WriteRecord(code.Gap(), $"public static NodeValue ToJson({Root.Name} value)", Root, isParameters: true);
            foreach (MemberModel member in Root.Members.Where(member => member.Wrapper != Wrapper.Extras))
            {
                WriteGetter(code.Gap(), member);
            }

            WriteTypedAccess(code);
            _helpers.WriteAll(code);
        }
    }

    private static string GetterOf(MemberModel port) => "TryGet" + port.BareName;

    /// <summary>Writes the methods with which a generated graph hands the node typed values.</summary>
    private void WriteTypedAccess(CodeWriter code)
    {
        foreach (MemberModel port in _slots)
        {
            _writers.WritePortToJson(code.Gap(), port, _soundness);
            if (_checks.Condition(port.Type, "value") is { } condition)
            {
                code.Gap().Line(Snippets.AggressiveInlining);
                code.Line($"public static bool Accepts{port.BareName}({port.Type.Name} value, ValueChecker checker) =>");
                code.Indented(condition + ";");
            }
        }

        if (Facade.CanBeBuilt(Root))
        {
            string parameters = string.Join(", ", _slots.Select(port => $"{port.DeclaredType} {port.Name}"));
            code.Gap().Line(Snippets.AggressiveInlining);
            code.Line($"public static {Root.Name} Create({parameters}) =>");
            code.Indented(RecordBuilderEmitter.Construct(Root, _slots.Select(port => (port, port.Name))) + ";");
        }
    }

    private void WriteTryBind(CodeWriter code)
    {
        code.Line(Snippets.AggressiveInlining);
        using (code.Block($"public static bool TryBind(ParameterSlots bag, ValueChecker checker, out {Root.Name} parameters)"))
        {
            code.Line("parameters = default;");
            if (Root.Members.Any(member => member.Injected is not null))
            {
                code.Line("Slot injected;");
            }

            new RecordBuilderEmitter(_readers, _helpers).Write(code, Root, "parameters", AccessSlot);
            code.Line($"return {string.Join(" && ", CheckEmitter.Rules(Root, "parameters").DefaultIfEmpty("true"))};");
        }
    }

    private (string IsPresent, string Read) AccessSlot(MemberModel member, string local)
    {
        if (member.Injected is { } name)
        {
            string inject = $"injected = Injection.Internal(bag.Context, {Literals.Quote(name)})";
            return ($"({inject}).HasValue", $"{GetterOf(member)}(injected, checker, out {local})");
        }

        string slot = $"bag[{_slots.IndexOf(member)}]";
        return ($"{slot}.HasValue", $"{GetterOf(member)}({slot}, checker, out {local})");
    }

    private void WriteTryBindConstant(CodeWriter code)
    {
        const string Signature = "public static bool TryBindConstant(int parameter, ref Slot slot, ValueChecker checker)";
        using (code.Block($"{Signature} => parameter switch", "};"))
        {
            for (int i = 0; i < _slots.Count; i++)
            {
                code.Line($"{i} => {BindConstant(_slots[i])},");
            }

            code.Line("_ => false,");
        }
    }

    /// <summary>Returns the condition that checks a constant, and keeps its typed value in the slot where that saves work.</summary>
    private static string BindConstant(MemberModel port)
    {
        // A mutable constant stays JSON, so that each run gets a copy of its own.
        TypeModel type = port.Type.Underlying;
        bool isSpelledOtherwise = type.IsCustomized && ScalarType.FindByName(type.Name) is { FitsSlot: true };
        if (PortsModel.IsCopied(port.Type) || isSpelledOtherwise || type is { FitsSlot: true, Scalar.IsNumber: false })
        {
            return $"{GetterOf(port)}(slot, checker, out _)";
        }

        string keep = port.Type.Kind == PortKind.Nullable ? "(value is null || slot.Keep(value.Value))" : "slot.Keep(value)";
        return $"{GetterOf(port)}(slot, checker, out var value) && {keep}";
    }

    /// <summary>Writes the method that reads one port from its slot and checks it.</summary>
    private void WriteGetter(CodeWriter code, MemberModel port)
    {
        TypeModel type = port.Type;
        TypeModel underlying = type.Underlying;
        string andIsValid = CheckAfterReading(type);
        string signature = $"public static bool {GetterOf(port)}(in Slot slot, ValueChecker checker, out {type.Name} value)";
        code.Line(Snippets.AggressiveInlining);
        if (type.Kind != PortKind.Nullable)
        {
            code.Line($"{signature} =>").Indented($"{ReadSlot(underlying, "value")}{andIsValid};");
            return;
        }

        using (code.Block(signature))
        {
            code.Line($"bool isPresent = {ReadSlot(underlying, $"{underlying.Name} present")} && !slot.IsNull;");
            code.Line($"value = isPresent ? present : default({type.Name});");
            code.Line($"return (isPresent || slot.IsNull){andIsValid};");
        }
    }

    private string ReadSlot(TypeModel type, string target) =>
        type.FitsSlot ? $"slot.TryGet(out {target})" : $"slot.TryGet<{type.Name}>({_readers.ReaderOf(type)}, out {target})";

    /// <summary>Returns the check to append to the reading of a slot. It is empty if every value of the type is valid.</summary>
    private string CheckAfterReading(TypeModel type)
    {
        TypeModel underlying = type.Underlying;
        bool isFromJson = underlying.FitsSlot || underlying.Kind == PortKind.Enum;
        if (_checks.Condition(type, "value", isFromJson) is not { } condition)
        {
            return "";
        }

        // Comparing a number again costs less than asking whether it is a constant that has been checked already.
        bool isCheap = underlying.Scalar is { } scalar && (scalar.IsNumber || underlying.Constraints == Constraints.None);
        return isCheap ? $" && {condition}" : $" && (slot.IsChecked || ({condition}))";
    }
}
