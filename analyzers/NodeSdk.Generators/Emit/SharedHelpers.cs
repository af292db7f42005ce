using System.Globalization;
using NodeSdk.Generators.Graphs;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Declares the members of a generated class that its readers, writers, checks and copies all use.</summary>
internal static class SharedHelpers
{
    /// <summary>Returns the expression that reads a member of <paramref name="owner"/>, which must be a variable.</summary>
    public static string Read(this HelperMembers helpers, MemberModel member, string owner) =>
        member.Getter is { } getter ? helpers.Call(getter, owner) : $"{owner}.{member.Name}";

    /// <inheritdoc cref="Read(HelperMembers, MemberModel, string)"/>
    public static string Read(this HelperMembers helpers, UnsetMember member, string owner) =>
        member.Getter is { } getter ? helpers.Call(getter, owner) : $"{owner}.{member.Name}";

    /// <summary>Returns the call of an accessor on a variable.</summary>
    public static string Call(this HelperMembers helpers, Accessor accessor, string owner, string? value = null) =>
        $"{helpers.MethodOf(accessor)}({(accessor.IsOfStruct ? "ref " : "")}{owner}{(value is null ? "" : $", {value}")})";

    public static string MethodOf(this HelperMembers helpers, Accessor accessor)
    {
        // All instances of a generic type share one declaration.
        string name = helpers.GetOrAdd("Access", accessor with { TypeArguments = "" }, accessor.Name, (code, className) =>
        {
            using (code.Block($"private static class {className}{accessor.TypeParameters}"))
            {
                code.Line($"[global::System.Runtime.CompilerServices.UnsafeAccessor({accessor.Attribute})]");
                if (accessor.HiddenReturnType is { } hidden)
                {
                    code.Line($"[return: global::System.Runtime.CompilerServices.UnsafeAccessorType({hidden})]");
                }

                code.Line($"public static extern {accessor.Signature};");
            }
        });
        return $"{name}{accessor.TypeArguments}.Of";
    }

    /// <summary>Returns the name of the field that reads and writes a type with its converter.</summary>
    public static string Converter(this HelperMembers helpers, string typeName, string simpleName, ConverterForm form) =>
        helpers.GetOrAdd("ConverterOf", (typeName, form.Creation, form.Schema), simpleName, (code, name) =>
        {
            string schema = form.Schema is null ? "" : $", {Literals.Quote(form.Schema)}";
            string creation = form.PrivateConstructor is { } constructor
                ? $"(global::System.Text.Json.Serialization.JsonConverter){helpers.MethodOf(constructor)}()"
                : form.Creation;
            code.Line($"private static readonly ConverterCodec<{typeName}> {name} = new(static () => {creation}{schema});");
        });

    /// <summary>Returns the name of the field with the members of a flags enum.</summary>
    public static string FlagNames(this HelperMembers helpers, TypeModel type) =>
        helpers.GetOrAdd("FlagsOf", type.Shape, type.SimpleName, (code, name) =>
        {
            IEnumerable<string> members = type
                .EnumMembers.OrderBy(member => member.Bits)
                .Select(member => $"({Literals.Quote(member.JsonName)}, {member.Bits.ToString(CultureInfo.InvariantCulture)}UL)");
            code.Call($"private static readonly FlagNames {name} = new", [Literals.Quote(type.SimpleName), .. members]);
        });

    /// <summary>Returns the expression for the way in which a collection compares its keys.</summary>
    public static string ComparerOf(this TypeModel type, string collection) =>
        type.Kind == PortKind.Dictionary
            ? $"KeyComparers.OfKeys<{type.KeyName}, {type.Element!.Name}>({collection})"
            : $"KeyComparers.OfItems<{type.KeyName}>({collection})";

    /// <summary>Returns the C# for a value that is given as JSON text.</summary>
    public static string ToCSharp(this string json) => ValueLiterals.Of(NodeValue.ParseTrusted(json));
}
