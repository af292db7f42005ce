using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the methods that read a type from JSON. They check its shape, and <see cref="CheckEmitter"/> its constraints.</summary>
internal sealed class ReaderEmitter(PortsModel ports, HelperMembers helpers)
{
    /// <summary>Returns the name of a method that fits <c>JsonReader&lt;T&gt;</c>.</summary>
    public string ReaderOf(TypeModel type) =>
        type.Scalar is { } scalar
            ? $"JsonReaders.Read{scalar.Codec}"
            : helpers.GetOrAdd("Read", type.ShapeKey, type.SimpleName, (code, name) => WriteReader(code, name, type));

    private void WriteReader(CodeWriter code, string name, TypeModel type)
    {
        using (code.Block($"private static bool {name}(NodeValue json, out {type.Name} value)"))
        {
            switch (type.Kind)
            {
                case PortKind.Enum:
                    WriteEnum(code, type);
                    break;
                case PortKind.Nullable:
                    WriteNullable(code, type.Element!);
                    break;
                case PortKind.Record:
                    WriteRecord(code, ports.RecordOf(type));
                    break;
                default:
                    WriteCollection(code, type);
                    break;
            }
        }
    }

    private void WriteNullable(CodeWriter code, TypeModel underlying) =>
        code.Lines(
            $$"""
            value = null;
            if (json.IsNull)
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
        string element = type.Element!.Name;
        string method = type.Kind == PortKind.Dictionary ? "ReadEntries" : "ReadItems";
        string read = $"JsonReaders.{method}<{element}>(json, {ReaderOf(type.Element)}, out var items)";
        code.Line("value = default;");
        code.If($"!{read}", type.IsValueType ? "return false;" : "return json.IsNull;").Gap();
        code.Line($"value = {type.Collection!.Construction.Replace("{0}", element)};");
        code.Line(type.Kind == PortKind.Set ? "return value.Count == items.Length && ValueChecker.HasUniqueItems(json);" : "return true;");
    }

    private void WriteRecord(CodeWriter code, RecordModel record)
    {
        code.Line("value = default;");
        code.If("json.Kind != NodeValueKind.Object", record.IsValueType ? "return false;" : "return json.IsNull;");
        if (record.IsClosed)
        {
            string names = string.Join(", ", record.Members.Select(member => Literals.Quote(member.PortName)));
            code.Gap().If($"!ValueChecker.HasOnly(json, [{names}])", "return false;");
        }

        if (record.Members.Count > 0)
        {
            code.Gap().Line("NodeValue member;");
        }

        new RecordBuilderEmitter(this, helpers).Write(code, record, "value", AccessMember);
        code.Line("return true;");
    }

    private (string IsPresent, string Read) AccessMember(MemberModel member, string local) =>
        ($"json.TryGet({Literals.Quote(member.PortName)}, out member)", $"{ReaderOf(member.Type)}(member, out {local})");
}
