using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the methods that read a type from JSON. They check its shape, and <see cref="CheckEmitter"/> its constraints.</summary>
internal sealed class ReaderEmitter(PortsModel ports, HelperMembers helpers)
{
    /// <summary>Returns the name of a method that fits <c>JsonReader&lt;T&gt;</c>.</summary>
    public string ReaderOf(TypeModel type) =>
        type switch
        {
            { Scalar: { } scalar, IsCustomized: false } => scalar.Method("Read"),
            _ => helpers.GetOrAdd("Read", (object?)type.RecordKey ?? type.Shape, type.SimpleName, (code, name) =>
                WriteReader(code, name, type)
            ),
        };

    private void WriteReader(CodeWriter code, string name, TypeModel type)
    {
        using (code.Block($"private static bool {name}(NodeValue json, out {type.Name} value)"))
        {
            if (type.KeepsIdentity)
            {
                code.If(Take(type), "return true;").Gap();
            }

            switch (type.Kind)
            {
                case PortKind.Scalar:
                    WriteHandledNumber(code, type);
                    break;
                case PortKind.Enum when type.IsFlags:
                    code.Line($"bool isValid = {helpers.FlagNames(type)}.Read(json, out ulong bits);");
                    code.Line($"value = unchecked(({type.Name})bits);").Line("return isValid;");
                    break;
                case PortKind.Enum:
                    WriteEnum(code, type);
                    break;
                case PortKind.Nullable:
                    WriteNullable(code, type.Element!);
                    break;
                case PortKind.Record:
                    new RecordReaderEmitter(ports, helpers, this, ports.RecordOf(type)).Write(code);
                    break;
                case PortKind.Custom:
                    WriteCustom(code, type);
                    break;
                default:
                    WriteCollection(code, type);
                    break;
            }
        }
    }

    /// <summary>
    /// Returns the condition that takes a typed value as it is. A collection must have exactly the port's type, since a list that
    /// travels as read-only is not copied.
    /// </summary>
    private static string Take(TypeModel type) =>
        type switch
        {
            { HasTuples: true } => $"TypedReaders.TryTake(json, out value, {Literals.Quote(type.Name)})",
            { Kind: PortKind.Record, IsValueType: false } => "TypedReaders.TryTakeObject(json, out value)",
            _ => "TypedReaders.TryTake(json, out value)",
        };

    private static void WriteHandledNumber(CodeWriter code, TypeModel type)
    {
        string read = $"{type.Scalar!.Method("Read")}({(type.ReadsQuotedNumbers ? "JsonNumbers.Unquote(json)" : "json")}, out value)";
        code.Line(type.AllowsNamedNumbers ? $"return {read} || JsonNumbers.ReadNamed(json, out value);" : $"return {read};");
    }

    private void WriteCustom(CodeWriter code, TypeModel type)
    {
        switch (type.Form)
        {
            case ConverterForm converter:
                code.Line(
                    $"return {helpers.Converter(type.Name, type.SimpleName, converter)}.Read(json, out value{PlainReader(converter)});"
                );
                break;
            case ValueObjectForm valueObject:
                string whenInvalid = type.IsValueType ? "return false;" : "return json.IsNull;";
                code.If($"json.IsNull || !{ReaderOf(type.Element!)}(json, out {type.Element!.Name} inner)", whenInvalid).Gap();
                IEnumerable<string> named = valueObject.Instances.Select(name => $"{type.Name}.{name}");
                string known = string.Concat(named.Select(instance => $"Equals(inner, {instance}.Value) ? {instance} : "));
                code.Line($"value = {known}{type.Name}.From(inner);").Line("return true;");
                break;
            default:
                code.Line("return JsonReaders.ReadParsable(json, out value);");
                break;
        }
    }

    /// <summary>Returns the argument that reads a converted type in its plain form, or nothing if it has none.</summary>
    private string PlainReader(ConverterForm converter)
    {
        if (converter.PlainForm is not { } plain)
        {
            return "";
        }

        if (plain.Kind != PortKind.Record)
        {
            return $", {ReaderOf(plain)}";
        }

        // A record whose members are all optional would take any object, and give its defaults.
        string names = string.Join(", ", ports.RecordOf(plain).Members.Select(member => Literals.Quote(member.PortName)));
        return $", ValueChecker.HasAny(json, [{names}]) ? {ReaderOf(plain)} : null";
    }

    private void WriteNullable(CodeWriter code, TypeModel underlying) =>
        code.Lines(
            $$"""
            value = null;
            if (TypedReaders.IsNull(json))
            {
                return true;
            }

            bool isValid = {{ReaderOf(underlying)}}(json, out {{underlying.Name}} present);
            value = present;
            return isValid;
            """
        );

    private static void WriteEnum(CodeWriter code, TypeModel type)
    {
        using (code.Block("switch (json.Kind == NodeValueKind.String ? json.GetString() : null)"))
        {
            foreach (EnumMember member in type.EnumMembers)
            {
                code.Line($"case {Literals.Quote(member.JsonName)}: value = {type.Name}.{member.Name}; return true;");
            }

            code.Line("default: value = default; return false;");
        }
    }

    private void WriteCollection(CodeWriter code, TypeModel type)
    {
        if (type.Collection!.Loss is { } loss)
        {
            code.If("json.IsNull", "return true;").Gap();
            code.Line(
                $"throw TypedReaders.Lost({Literals.Quote(loss.TypeName)}, {(loss.Member is null ? "null" : Literals.Quote(loss.Member))});"
            );
            return;
        }

        string element = type.Element!.Name;
        string method = type.Kind == PortKind.Dictionary ? "ReadEntries" : "ReadItems";
        string read = type.Key is { } key
            ? $"JsonKeys.ReadEntries<{key.Name}, {element}>(json, {KeyReaderOf(key)}, {ReaderOf(type.Element)}, out var items)"
            : $"JsonReaders.{method}<{element}>(json, {ReaderOf(type.Element)}, out var items)";
        if (!type.KeepsIdentity)
        {
            code.Line("value = default;");
        }

        code.If($"!{read}", type.IsValueType ? "return false;" : "return json.IsNull;").Gap();
        WriteConstruction(code, type, type.Collection!);
        code.Line(type.Kind == PortKind.Set ? "return value.Count == items.Length && ValueChecker.HasUniqueItems(json);" : "return true;");
    }

    private string KeyReaderOf(TypeModel key) =>
        key.Form is ConverterForm form ? $"{helpers.Converter(key.Name, key.SimpleName, form)}.KeyReader({ReaderOf(key)})" : ReaderOf(key);

    private static void WriteConstruction(CodeWriter code, TypeModel type, CollectionType collection)
    {
        if (collection.TakesComparer)
        {
            code.Line($"var comparer = KeyComparers.OfJson<{type.KeyName}>(json);");
        }

        code.Line($"value = {collection.Construction.Replace("{0}", type.Element!.Name).Replace("{1}", type.Name)};");
        if (collection is { HasComparer: true, TakesComparer: false })
        {
            code.Line($"{type.ComparerOf("value")}.RequireRestored(json);");
        }
    }
}
