using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the statements that rebuild a record from JSON, and that refuse to where state would be lost.</summary>
internal sealed class RecordReaderEmitter(PortsModel ports, HelperMembers helpers, ReaderEmitter readers, RecordModel record)
{
    private readonly WriterEmitter _writers = new(ports, helpers);
    private readonly RecordBuilderEmitter _builder = new(readers, helpers);

    private string Name => Literals.Quote(record.SimpleName);

    public void Write(CodeWriter code)
    {
        code.If("json.Kind != NodeValueKind.Object", record.IsValueType ? "return false;" : "return json.IsNull;");
        if (record.Polymorphism is { } polymorphism)
        {
            WriteVariants(code.Gap(), polymorphism);
            return;
        }

        if (record.Lost.IsTotal)
        {
            string? member = record.Lost.Unsettable ?? record.Lost.Hidden;
            code.Gap().Line($"throw TypedReaders.Lost({Name}, {(member is null ? "null" : Literals.Quote(member))});");
            return;
        }

        WriteGuards(code);
        if (record.Members.Count > 0)
        {
            code.Gap().Line("NodeValue member;");
        }

        _builder.Write(code, record, "value", AccessMember);
        if (record.HasSetterCode)
        {
            WriteRepairs(code);
        }

        if (record.HasCallback)
        {
            code.Line("TypedReaders.OnDeserialized(ref value);");
        }

        WriteComparisons(code);
        code.Line("return true;");
    }

    private void WriteGuards(CodeWriter code)
    {
        if (record.IsClosed)
        {
            code.Gap().If($"!ValueChecker.HasOnly(json, {Quoted(record.Members.Select(member => member.PortName))})", "return false;");
        }

        if (!record.IsValueType && (!record.IsSealed || record.HasBase))
        {
            code.Gap().Line($"TypedReaders.RequireExactClass(json, {Literals.Quote(record.RecordedName)});");
        }
    }

    /// <summary>Writes the statements that undo what one setter has done to another member.</summary>
    private void WriteRepairs(CodeWriter code)
    {
        MemberModel[] members = [.. record.Members.Where(CanBeCompared)];
        if (members.Length == 0)
        {
            return;
        }

        WriteAssignments(code.Gap(), members.Where(member => !member.HasSetterCode));

        // A setter is free to change what a person gives it, but an object that was written must come back as it was.
        using (code.Block("if (TypedReaders.ClassOf(json) is not null)"))
        {
            WriteAssignments(code, members.Where(member => member.HasSetterCode));
            foreach (MemberModel member in members)
            {
                code.If(Differs(member, "_"), $"throw TypedReaders.Lost({Name}, {Literals.Quote(member.BareName)});").Gap();
            }
        }

        code.Gap();
    }

    private void WriteAssignments(CodeWriter code, IEnumerable<MemberModel> members)
    {
        foreach (MemberModel member in members.Where(member => member.IsAssignable))
        {
            string given = _builder.TakeLocal($"given{member.BareName}");
            code.If(Differs(member, $"var {given}"), $"value.{member.Name} = {given};").Gap();
        }
    }

    private string Differs(MemberModel member, string given)
    {
        string codecs = $"{readers.ReaderOf(member.Type)}, {_writers.WriterOf(member.Type)}";
        return $"RebuiltMembers.Differs<{member.Type.Name}>(json, {Literals.Quote(member.PortName)}, {helpers.Read(member, "value")}, {codecs}, out {given})";
    }

    /// <summary>
    /// Whether a member can be read and written once more. A converter may write other JSON each time, and records that do this
    /// themselves would multiply the work at each level.
    /// </summary>
    private bool CanBeCompared(MemberModel member) =>
        member is { Wrapper: Wrapper.None, IsFilled: false, IsExtensionData: false, Omission: not Omission.Always }
        && !ports.Reachable(member.Type).Any(inner => inner.Form is ConverterForm)
        && !ports.RecordsWithin(member.Type).Any(inner => inner.HasSetterCode);

    private void WriteComparisons(CodeWriter code)
    {
        if (record is { IsValueType: true, Unset.Count: > 0, Lost.Hidden: null })
        {
            code.Line($"RebuiltMembers.PreferDefault(json, ref value, {_writers.ExpanderOf(record)});");
        }

        foreach (UnsetMember member in record.Unset)
        {
            string names = $"{Name}, {Literals.Quote(member.Name.TrimStart('@'))}";
            string jsonName = Literals.Quote(member.JsonName);
            if (member.Type is null)
            {
                code.Line($"TypedReaders.RequireEmpty(json, {jsonName}, {helpers.Read(member, "value")}, {names});");
                continue;
            }

            // If nothing at all can be set, the result says nothing about JSON that lacks the member.
            string isRequired = Literals.Bool(record.Members.Count == 0 && record.Lost.Unsettable == member.Name.TrimStart('@'));
            string rebuilt = _writers.ToJson(member.Type, helpers.Read(member, "value"));
            code.Line($"TypedReaders.RequireRestored(json, {jsonName}, {rebuilt}, {names}, isRequired: {isRequired});");

            RecordModel[] within = [.. ports.RecordsWithin(member.Type)];
            if (Array.Exists(within, inner => !inner.IsSealed || inner.Lost.Hidden is not null))
            {
                string incomplete = Quoted(within.Where(inner => inner.Lost.Hidden is not null).Select(inner => inner.RecordedName));
                code.Line($"TypedReaders.RequireComparable(json, {jsonName}, {incomplete}, {names});");
            }
        }

        foreach (MemberModel member in record.Members.Where(MayGetComparerFromOwner))
        {
            string comparer = member.Type.ComparerOf(helpers.Read(member, "value"));
            string names = $"{Literals.Quote(member.PortName)}, {Literals.Quote($"{record.SimpleName}.{member.BareName}")}";
            code.Line($"{comparer}.RequireRestored(json, {names}, isFilled: {Literals.Bool(member.IsFilled)});");
        }

        if (record.Lost.Hidden is { } hidden)
        {
            string hasInitialState = _writers.HasInitialState(record, "value") ?? "false";
            code.Line(
                $"TypedReaders.RequireNoHiddenState(json, {Literals.Quote(record.RecordedName)}, {Literals.Quote(hidden)}, {hasInitialState});"
            );
        }
    }

    private void WriteVariants(CodeWriter code, Polymorphism polymorphism)
    {
        string name = Literals.Quote(polymorphism.Discriminator);
        using (code.Block($"if (json.TryGet({name}, out NodeValue discriminator))"))
        {
            foreach (Variant variant in polymorphism.Variants.Where(variant => variant.Discriminator is not null))
            {
                bool isMemberToo = ports.RecordOf(variant.Type).Members.Any(member => member.PortName == polymorphism.Discriminator);
                string json = isMemberToo ? "json" : $"JsonVariants.WithoutDiscriminator(json, {name})";
                code.If($"discriminator == {variant.Discriminator!.ToCSharp()}", ReturnVariant(variant, json)).Gap();
            }

            bool readsBase = polymorphism is { IgnoresUnknownDiscriminators: true, Base: not null };
            code.Line(readsBase ? ReturnVariant(polymorphism.Base!, $"JsonVariants.WithoutDiscriminator(json, {name})") : "return false;");
        }

        // A value that was written as its own class has no discriminator, but a snapshot records that class.
        foreach (Variant variant in polymorphism.Variants.Where(variant => !variant.IsBase))
        {
            string className = Literals.Quote(ports.RecordOf(variant.Type).RecordedName);
            code.Gap().If($"TypedReaders.ClassOf(json) == {className}", ReturnVariant(variant, "json"));
        }

        code.Gap().Line(polymorphism.Base is { } baseType ? ReturnVariant(baseType, "json") : "return false;");
    }

    private string ReturnVariant(Variant variant, string json) =>
        $"return JsonVariants.Read<{record.Name}, {variant.Type.Name}>({json}, {readers.ReaderOf(variant.Type)}, out value);";

    private (string IsPresent, string Read) AccessMember(MemberModel member, string local)
    {
        string name = Literals.Quote(member.PortName);
        string isPresent = member.IsExtensionData
            ? $"JsonExtensionMembers.TryGet(json, {name}, {Quoted(record.DeclaredNames)}, out member)"
            : $"json.TryGet({name}, out member)";
        string json = MayGetComparerFromOwner(member) ? "KeyComparers.LeaveToOwner(member)" : "member";
        return (isPresent, $"{readers.ReaderOf(member.Type)}({json}, out {local})");
    }

    private static bool MayGetComparerFromOwner(MemberModel member) =>
        member is { Type.Collection.HasComparer: true, Wrapper: Wrapper.None, IsExtensionData: false, Omission: not Omission.Always };

    private static string Quoted(IEnumerable<string> names) => $"[{string.Join(", ", names.Select(Literals.Quote))}]";
}
