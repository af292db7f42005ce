using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the methods that turn a type into JSON.</summary>
internal sealed class WriterEmitter(PortsModel ports, HelperMembers helpers)
{
    /// <summary>Returns the name of a method that fits <c>Func&lt;T, NodeValue&gt;</c>.</summary>
    public string WriterOf(TypeModel type) =>
        type.Scalar is { } scalar
            ? $"JsonWriters.Write{scalar.Codec}"
            : helpers.GetOrAdd("Write", type.ShapeKey, type.SimpleName, (code, name) => WriteWriter(code, name, type));

    /// <summary>Returns the expression that turns a value into JSON.</summary>
    public string ToJson(TypeModel type, string value) => $"{WriterOf(type)}({value})";

    /// <summary>Writes the public method with which a generated graph turns a port's value into JSON.</summary>
    public void WritePortToJson(CodeWriter code, MemberModel port) =>
        code.Line($"public static NodeValue Json{port.BareName}({port.Type.Name} value) => {ToJson(port.Type, "value")};");

    /// <summary>Writes a method that turns a record into JSON.</summary>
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
                code.Line(Snippets.GuardStack);
            }

            string[] members = [.. record.Ports.Select(port => $"({Literals.Quote(port.PortName)}, {ValueOf(port, leavesOutNulls)})")];
            code.Call("return JsonWriters.WriteRecord", members);
        }
    }

    private string ValueOf(MemberModel member, bool leavesOutNulls)
    {
        string value = $"value.{member.Name}";
        if (member.Wrapper == Wrapper.Optional)
        {
            return $"{value}.HasValue ? {ToJson(member.Type, $"{value}.Value")} : default(NodeValue?)";
        }

        string json = ToJson(member.Type, value);
        bool isNullWhenAbsent = member is { Type.AllowsNull: true, IsRequired: false, Default: null or { Json: "null" } };
        return leavesOutNulls && isNullWhenAbsent ? $"{value} is null ? default(NodeValue?) : {json}" : json;
    }

    private void WriteWriter(CodeWriter code, string name, TypeModel type)
    {
        string header = $"private static NodeValue {name}({type.Name} value)";
        switch (type.Kind)
        {
            case PortKind.Record:
                WriteRecord(code, header, ports.RecordOf(type));
                break;
            case PortKind.Enum:
                WriteEnum(code, header, type);
                break;
            case PortKind.Nullable:
                code.Line($"{header} => value is {{ }} present ? {ToJson(type.Element!, "present")} : NodeValue.Null;");
                break;
            default:
                WriteCollection(code, header, type);
                break;
        }
    }

    private static void WriteEnum(CodeWriter code, string header, TypeModel type)
    {
        using (code.Block($"{header} => value switch", "};"))
        {
            foreach (EnumMember member in type.EnumMembers.Where(member => !member.IsSynonym))
            {
                code.Line($"{type.Name}.{member.Name} => {Literals.Quote(member.JsonName)},");
            }

            code.Line($"_ => throw JsonWriters.Undefined({Literals.Quote(type.SimpleName)}, (decimal)value),");
        }
    }

    private void WriteCollection(CodeWriter code, string header, TypeModel type)
    {
        string method = type.Kind == PortKind.Dictionary ? "WriteEntries" : "WriteItems";
        string write = $"JsonWriters.{method}<{type.Element!.Name}>(value, {WriterOf(type.Element)})";
        code.Line($"{header} =>");
        code.Indented(type.IsValueType ? $"value.IsDefault ? NodeValue.CreateArray() : {write};" : $"{write};");
    }
}
