using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Emit;

/// <summary>
/// Writes the test that an output may be passed on as it is. One that holds NaN, an unnamed enum value or a default
/// <c>ImmutableArray</c> is turned into JSON at once, so that any failure is the failure of the node that made it.
/// </summary>
internal sealed class SoundnessEmitter(PortsModel ports, Methods methods)
{
    public static bool MayFail(PortsModel ports, TypeModel type) =>
        ports
            .Reachable(type)
            .Any(inner => inner is { Kind: PortKind.Enum } or { Name: "float" or "double" } or { Kind: PortKind.List, IsValueType: true });

    /// <summary>Null where every value of the type is sound.</summary>
    public string? Condition(TypeModel type, string value) =>
        !MayFail(ports, type)
            ? null
            : type.Kind switch
            {
                PortKind.Nullable => $"({value} is null || {Condition(type.Element!, value + ".Value")})",
                PortKind.Scalar => $"{type.Name}.IsFinite({value})",
                PortKind.Enum => $"{value} is {CheckEmitter.AnyMember(type)}",
                _ =>
                    $"{methods.Get("IsSound", ReaderEmitter.Identity(type), type.SimpleName, (code, name) => Write(code, name, type))}({value})",
            };

    private void Write(CodeWriter code, string name, TypeModel type)
    {
        using (code.Block($"private static bool {name}({type.Name} value)"))
        {
            if (!type.IsValueType || type.Kind == PortKind.List)
            {
                code.If(type.IsValueType ? "value.IsDefault" : "value is null", type.IsValueType ? "return false;" : "return true;").Gap();
            }

            if (type.Kind != PortKind.Record)
            {
                CheckEmitter.WriteLoop(code, type, "value", item => Condition(type.Element!, item));
                return;
            }

            RecordModel record = ports.RecordOf(type);
            if (ports.IsRecursive(record))
            {
                code.Line(Methods.GuardStack);
            }

            code.ReturnAll([.. record.Members.Select(OfMember).OfType<string>()]);
        }
    }

    private string? OfMember(MemberModel member) =>
        member.Wrapper != Wrapper.Optional ? Condition(member.Type, $"value.{member.Name}")
        : Condition(member.Type, $"value.{member.Name}.Value") is { } present ? $"(!value.{member.Name}.HasValue || {present})"
        : null;
}
