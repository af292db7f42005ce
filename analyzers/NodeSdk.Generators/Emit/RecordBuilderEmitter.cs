using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the statements that read each member of a record into a local, fall back on defaults, and build the record.</summary>
internal sealed class RecordBuilderEmitter(ReaderEmitter readers, HelperMembers helpers)
{
    private readonly Identifiers _locals = new("json", "value", "member", "bag", "checker", "parameters", "defaults", "injected", "_");

    /// <summary>Returns the condition that a member is present, and the one that then reads it into <paramref name="local"/>.</summary>
    public delegate (string IsPresent, string Read) Access(MemberModel member, string local);

    public void Write(CodeWriter code, RecordModel record, string target, Access access)
    {
        List<Binding> bindings = [];
        foreach (MemberModel member in record.Members.Where(member => !IsSetLater(member)))
        {
            bindings.Add(WriteMember(code.Gap(), record, member, access));
        }

        code.Gap();
        ILookup<bool, Binding> needsInstance = bindings.ToLookup(binding => binding.Member.Default == DefaultModel.FromInstance);
        if (needsInstance[true].Any())
        {
            string allPresent = string.Join(" && ", needsInstance[true].Select(binding => binding.HasValue));
            code.Line("// Some defaults are whatever the record's own initializers give.");
            code.Line($"{record.Name} defaults = {allPresent} ? default : {Construct(record, needsInstance[false])};");
        }

        code.Line($"{target} = {Construct(record, bindings)};");
        foreach (MemberModel member in record.Members.Where(IsSetLater))
        {
            WriteLater(code.Gap(), record, member, target, access);
        }
    }

    /// <summary>Returns a name for a further local, which differs from those of the members.</summary>
    public string TakeLocal(string name) => _locals.Take(name);

    /// <summary>Returns the expression that builds a record from the values of its members.</summary>
    public static string Construct(RecordModel record, IEnumerable<(MemberModel Member, string Value)> values) =>
        Construct(
            record.Name,
            values.Where(v => v.Member.IsConstructorParameter).Select(v => v.Value),
            values.Where(v => v.Member.IsInitialized).Select(v => $"{v.Member.Name} = {v.Value}")
        );

    public static string Construct(string type, IEnumerable<string> arguments, IEnumerable<string> initializers)
    {
        string creation = $"new {type}({string.Join(", ", arguments)})";
        return initializers.Any() ? $"{creation} {{ {string.Join(", ", initializers)} }}" : creation;
    }

    private static bool IsSetLater(MemberModel member) => member.IsFilled || member.Setter is not null;

    private string Construct(RecordModel record, IEnumerable<Binding> bindings)
    {
        List<string> arguments = [.. bindings.Where(binding => binding.Member.IsConstructorParameter).Select(binding => binding.Value)];
        foreach (IgnoredArgument ignored in record.IgnoredArguments)
        {
            arguments.Insert(Math.Min(ignored.Position, arguments.Count), ignored.Value);
        }

        if (record.IsTuple)
        {
            return $"({string.Join(", ", arguments)})";
        }

        if (record.PrivateConstructor is { } constructor)
        {
            return $"{helpers.MethodOf(constructor)}({string.Join(", ", arguments)})";
        }

        // A setter with code comes last, since it may read the other members.
        IEnumerable<Binding> initialized = bindings
            .Where(binding => binding.Member.IsInitialized)
            .OrderBy(binding => binding.Member.HasSetterCode);
        return Construct(record.Name, arguments, initialized.Select(binding => $"{binding.Member.Name} = {binding.Value}"));
    }

    /// <summary>Writes the statements that set or fill a member of a record that has been created. An absent one is left as it is.</summary>
    private void WriteLater(CodeWriter code, RecordModel record, MemberModel member, string target, Access access)
    {
        string local = _locals.TakeLocal(member.Name);
        (string isPresent, string read) = access(member, $"{member.Type.Name} {local}");
        using (code.Block($"if ({isPresent})"))
        {
            code.If($"!{read}", "return false;").Gap();
            code.Line(Assign(record, member, target, member.Wrapper == Wrapper.Optional ? $"Optional.Of({local})" : local));
        }

        if (member.IsRequired || member.Default is { Expression: not null })
        {
            using (code.Block("else"))
            {
                code.Line(member.IsRequired ? "return false;" : Assign(record, member, target, member.Default!.Expression!));
            }
        }
    }

    private string Assign(RecordModel record, MemberModel member, string target, string value)
    {
        if (member.Setter is not { } setter)
        {
            string names = $"{Literals.Quote(record.SimpleName)}, {Literals.Quote(member.BareName)}";
            string collection = helpers.Read(member, target);
            string fill = $"TypedReaders.RequireFilled(TypedReaders.Fill({collection}, {value}, {names}), {collection}, {names});";
            if (member.FallbackSetter is not { } fallback)
            {
                return fill;
            }

            string hasNull = member.KeepsNull ? $"{collection} is null || {value} is null" : $"{collection} is null";
            return $"if ({hasNull}) {Set(member, fallback, target, value)} else {fill}";
        }

        return Set(member, setter, target, value);
    }

    private string Set(MemberModel member, Accessor setter, string target, string value) =>
        member.IsField ? $"{helpers.Call(setter, target)} = {value};" : $"{helpers.Call(setter, target, value)};";

    private Binding WriteMember(CodeWriter code, RecordModel record, MemberModel member, Access access)
    {
        if (member.Wrapper == Wrapper.Extras)
        {
            return new Binding(member, $"Injection.Extras(bag.Context, {record.Ports.Count()})", null);
        }

        string local = _locals.TakeLocal(member.Name);
        string type = member.Type.Name;
        string present = member.Wrapper == Wrapper.Optional ? $"Optional.Of({local})" : local;
        if (member.IsRequired)
        {
            (string isGiven, string readNew) = access(member, $"{type} {local}");
            code.If($"!({isGiven} && {readNew})", "return false;");
            return new Binding(member, present, null);
        }

        (string isPresent, string read) = access(member, local);
        code.Line($"{type} {local} = {member.Default?.Expression ?? "default"};");
        if (member.Default is { Json: { } json, Expression: null })
        {
            string readDefault = $"{readers.ReaderOf(member.Type)}({helpers.Constant(json)}, out {local})";
            code.If($"!({isPresent} ? {read} : {readDefault})", "return false;");
            return new Binding(member, present, null);
        }

        if (member.Default is { Expression: not null } || (member.Default is null && member.Wrapper == Wrapper.None))
        {
            code.If($"{isPresent} && !{read}", "return false;");
            return new Binding(member, present, null);
        }

        string hasValue = _locals.Take("has" + Identifiers.Pascal(member.Name));
        string whenAbsent = member.Default is null ? $"default(Optional<{type}>)" : helpers.Read(member, "defaults");
        code.Line($"bool {hasValue} = {isPresent};");
        code.If($"{hasValue} && !{read}", "return false;");
        return new Binding(member, $"{hasValue} ? {present} : {whenAbsent}", hasValue);
    }

    /// <summary>The expression for a member's value, and the local that says whether it was present, if there is one.</summary>
    private sealed record Binding(MemberModel Member, string Value, string? HasValue);
}
