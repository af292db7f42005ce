using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Emit;

/// <summary>
/// Writes the test that an output is sound, which means that JSON can hold it and so it may be passed on as it is. An output with NaN,
/// an unnamed enum value or a default <c>ImmutableArray</c> is turned into JSON at once, so that any failure is that of its own node.
/// </summary>
internal sealed class SoundnessEmitter(PortsModel ports, HelperMembers helpers)
{
    /// <summary>Returns a condition that holds when a value is sound, or null if every value of the type is.</summary>
    public string? Condition(TypeModel type, string value)
    {
        if (!ports.MayLackJson(type))
        {
            return null;
        }

        return type.Kind switch
        {
            PortKind.Nullable => $"({value} is null || {Condition(type.Element!, value + ".Value")})",
            PortKind.Scalar => $"{type.Name}.IsFinite({value})",
            PortKind.Enum => $"{value} is {CheckEmitter.AnyMember(type)}",
            _ => $"{MethodOf(type)}({value})",
        };
    }

    private string MethodOf(TypeModel type) =>
        helpers.GetOrAdd("IsSound", type.ShapeKey, type.SimpleName, (code, name) => WriteMethod(code, name, type));

    private void WriteMethod(CodeWriter code, string name, TypeModel type)
    {
        using (code.Block($"private static bool {name}({type.Name} value)"))
        {
            if (!type.IsValueType)
            {
                code.If("value is null", "return true;").Gap();
            }
            else if (type.IsImmutableArray)
            {
                code.If("value.IsDefault", "return false;").Gap();
            }

            if (type.Kind != PortKind.Record)
            {
                CheckEmitter.WriteLoop(code, type, "value", item => Condition(type.Element!, item));
                return;
            }

            RecordModel record = ports.RecordOf(type);
            if (ports.IsRecursive(record))
            {
                code.Line(Snippets.GuardStack);
            }

            code.ReturnAll([.. record.Members.Select(OfMember).OfType<string>()]);
        }
    }

    private string? OfMember(MemberModel member)
    {
        string value = $"value.{member.Name}";
        if (member.Wrapper != Wrapper.Optional)
        {
            return Condition(member.Type, value);
        }

        return Condition(member.Type, $"{value}.Value") is { } whenPresent ? $"(!{value}.HasValue || {whenPresent})" : null;
    }
}
