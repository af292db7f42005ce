using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the methods that turn a type into JSON.</summary>
internal sealed class WriterEmitter(PortsModel ports, Methods methods)
{
    /// <summary>The name of a method that fits <c>Func&lt;T, NodeValue&gt;</c>.</summary>
    public string WriterOf(TypeModel type) =>
        type.Scalar is { } scalar
            ? $"JsonWriters.Write{scalar.Codec}"
            : methods.Get("Write", ReaderEmitter.Identity(type), type.SimpleName, (code, name) =>
                Write(code, $"private static NodeValue {name}({type.Name} value)", type)
            );

    /// <param name="code">Where to write.</param>
    /// <param name="header">The method's signature, with a parameter called <c>value</c>.</param>
    /// <param name="record">The record.</param>
    /// <param name="leavesOutNulls">Whether a member is left out when being absent would give it the same null.</param>
    public void WriteRecord(CodeWriter code, string header, RecordModel record, bool leavesOutNulls = false)
    {
        using (code.Block(header))
        {
            if (!record.IsValueType)
            {
                code.If("value is null", "return NodeValue.Null;").Gap();
            }

            if (ports.IsRecursive(record))
            {
                code.Line(Methods.GuardStack);
            }

            code.Line($"return JsonWriters.WriteRecord({(!record.Ports.Any() ? ");" : "")}");
            code.List(
                [.. record.Ports.Select(member => $"({Literals.Quote(member.PortName)}, {ValueOf(member, leavesOutNulls)})")],
                ",",
                ");"
            );
        }
    }

    private string ValueOf(MemberModel member, bool leavesOutNulls)
    {
        (string value, string write) = ($"value.{member.Name}", WriterOf(member.Type));
        return member.Wrapper == Wrapper.Optional ? $"{value}.HasValue ? {write}({value}.Value) : default(NodeValue?)"
            : leavesOutNulls && member is { Type.AllowsNull: true, IsRequired: false, Default: null or { Json: "null" } }
                ? $"{value} is null ? default(NodeValue?) : {write}({value})"
            : $"{write}({value})";
    }

    private void Write(CodeWriter code, string header, TypeModel type)
    {
        switch (type.Kind)
        {
            case PortKind.Record:
                WriteRecord(code, header, ports.RecordOf(type));
                break;
            case PortKind.Enum:
                using (code.Block($"{header} => value switch", "};"))
                {
                    foreach (EnumMember member in type.EnumMembers.Where(member => !member.IsSynonym))
                    {
                        code.Line($"{type.Name}.{member.Name} => {Literals.Quote(member.JsonName)},");
                    }

                    code.Line($"_ => throw JsonWriters.Undefined({Literals.Quote(type.SimpleName)}, (decimal)value),");
                }

                break;
            case PortKind.Nullable:
                code.Line($"{header} => value is {{ }} present ? {WriterOf(type.Element!)}(present) : NodeValue.Null;");
                break;
            default:
                string write =
                    $"JsonWriters.Write{(type.Kind == PortKind.Dictionary ? "Entries" : "Items")}<{type.Element!.Name}>(value, {WriterOf(type.Element)})";
                code.Line($"{header} =>")
                    .Indented(type.IsValueType ? $"value.IsDefault ? NodeValue.CreateArray() : {write};" : $"{write};");
                break;
        }
    }
}
