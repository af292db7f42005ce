using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the methods that read a type from JSON. They see to its shape; <see cref="CheckEmitter"/> sees to its constraints.</summary>
internal sealed class ReaderEmitter(PortsModel ports, Methods methods)
{
    /// <summary>The name of a method that fits <c>JsonReader&lt;T&gt;</c>.</summary>
    public string ReaderOf(TypeModel type) =>
        type.Scalar is { } scalar ? $"JsonReaders.Read{scalar.Codec}" : methods.Get("Read", Identity(type), type.SimpleName, (code, name) =>
            {
                using (code.Block($"private static bool {name}(NodeValue json, out {type.Name} value)"))
                {
                    WriteBody(code, type);
                }
            });

    /// <summary>Uses of a type that differ only in constraints share a reader and a writer.</summary>
    public static string Identity(TypeModel type) => type.Name + type.RecordKey + (type.Element is null ? "" : Identity(type.Element));

    private void WriteBody(CodeWriter code, TypeModel type)
    {
        switch (type.Kind)
        {
            case PortKind.Enum:
                WriteEnum(code, type);
                break;
            case PortKind.Nullable:
                code.Line("value = null;").If("json.IsNull", "return true;").Gap();
                code.Line($"bool isValid = {ReaderOf(type.Element!)}(json, out {type.Element!.Name} present);")
                    .Line("value = present;")
                    .Line("return isValid;");
                break;
            case PortKind.Record:
                WriteRecord(code, ports.RecordOf(type));
                break;
            default:
                WriteCollection(code, type);
                break;
        }
    }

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
        string element = type.Element!.Name;
        string read =
            $"JsonReaders.Read{(type.Kind == PortKind.Dictionary ? "Entries" : "Items")}<{element}>(json, {ReaderOf(type.Element)}, out var items)";
        code.Line("value = default;").If($"!{read}", type.IsValueType ? "return false;" : "return json.IsNull;").Gap();
        code.Line($"value = {type.Collection!.Build.Replace("{0}", element)};");
        code.Line(type.Kind == PortKind.Set ? "return value.Count == items.Length && ValueChecker.HasUniqueItems(json);" : "return true;");
    }

    private void WriteRecord(CodeWriter code, RecordModel record)
    {
        code.Line("value = default;").If("json.Kind != NodeValueKind.Object", record.IsValueType ? "return false;" : "return json.IsNull;");
        if (record.IsClosed)
        {
            code.Gap()
                .If(
                    $"!ValueChecker.HasOnly(json, [{string.Join(", ", record.Members.Select(member => Literals.Quote(member.PortName)))}])",
                    "return false;"
                );
        }

        if (record.Members.Count > 0)
        {
            code.Gap().Line("NodeValue member;");
        }

        new RecordBuilderEmitter(this, methods).Write(code, record, "value", (member, local) =>
            ($"json.TryGet({Literals.Quote(member.PortName)}, out member)", $"{ReaderOf(member.Type)}(member, out {local})")
        );
        code.Line("return true;");
    }
}
