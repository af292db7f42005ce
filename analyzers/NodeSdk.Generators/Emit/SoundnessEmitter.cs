using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Emit;

/// <summary>
/// Writes the test that an output is sound, which means that JSON can hold it and so it may be passed on as it is. An output with NaN,
/// an unnamed enum value, a default <c>ImmutableArray</c> or a cycle is turned into JSON at once, so that any failure is that of its own
/// node.
/// </summary>
internal sealed class SoundnessEmitter(PortsModel ports, HelperMembers helpers)
{
    private const string Deeper = "depth + 1";

    /// <summary>Returns a condition that holds when a value is sound, or null if every value of the type is.</summary>
    public string? Condition(TypeModel type, string value) => Condition(type, value, depth: "0");

    private string? Condition(TypeModel type, string value, string depth)
    {
        if (!ports.MayLackJson(type))
        {
            return null;
        }

        return type.Kind switch
        {
            PortKind.Nullable => $"({value} is null || {Condition(type.Element!, value + ".Value", depth)})",
            PortKind.Scalar => $"{type.Name}.IsFinite({value})",
            PortKind.Enum => CheckEmitter.IsNamed(type, value, helpers),
            _ => $"{MethodOf(type)}({value}{(CountsDepth(type) ? $", {depth}" : "")})",
        };
    }

    /// <summary>Whether the test of a type counts how deep it is, which is how it finds a cycle.</summary>
    private bool CountsDepth(TypeModel type) => ports.Reachable(type).Any(ports.MayContainItself);

    private string MethodOf(TypeModel type) =>
        helpers.GetOrAdd("IsSound", type.Shape, type.SimpleName, (code, name) => WriteMethod(code, name, type));

    private void WriteMethod(CodeWriter code, string name, TypeModel type)
    {
        using (code.Block($"private static bool {name}({type.Name} value{(CountsDepth(type) ? ", int depth" : "")})"))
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
                CheckEmitter.WriteLoop(code, type, "value", (part, item) => Condition(part, item, Deeper));
                return;
            }

            RecordModel record = ports.RecordOf(type);
            if (ports.IsRecursive(record))
            {
                string isTooDeep = ports.MayContainItself(type) ? $"depth > {NodeValue.MaxDepth} || " : "";
                code.If($"{isTooDeep}{Snippets.IsStackFull}", "return false;").Gap();
            }

            if (record.Polymorphism is { } polymorphism)
            {
                CheckEmitter.WriteVariants(code, polymorphism, (variant, value) => Condition(variant, value, "depth"));
                return;
            }

            code.ReturnAll([.. record.Members.Where(member => member.Omission != Omission.Always).Select(OfMember).OfType<string>()]);
        }
    }

    private string? OfMember(MemberModel member)
    {
        string value = helpers.Read(member, "value");
        if (member.Wrapper == Wrapper.Optional)
        {
            return Condition(member.Type, $"{value}.Value", Deeper) is { } whenPresent ? $"(!{value}.HasValue || {whenPresent})" : null;
        }

        string? condition = Condition(member.Type, value, Deeper);
        bool mayBeLeftOut = condition is not null && member is { Omission: Omission.WhenDefault, Type.Kind: PortKind.Enum };
        return mayBeLeftOut ? $"({value} == default || {condition})" : condition;
    }
}
