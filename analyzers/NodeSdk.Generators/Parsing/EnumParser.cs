using System.Text.Json;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads the members of an enum, with their names in JSON and their labels.</summary>
internal static class EnumParser
{
    private const string MemberName = JsonAttributes.Namespace + ".JsonStringEnumMemberNameAttribute";

    public static string JsonNameOf(IFieldSymbol field) =>
        field.FindAttribute(MemberName).Positional(0) as string ?? JsonNamingPolicy.CamelCase.ConvertName(field.Name);

    /// <param name="context">The context.</param>
    /// <param name="type">The enum.</param>
    /// <param name="keepsCase">Whether the names in JSON are those in C#, as <c>JsonStringEnumConverter</c> has them.</param>
    public static EquatableArray<EnumMember> Parse(ParseContext context, INamedTypeSymbol type, bool keepsCase)
    {
        List<EnumMember> members = [];
        HashSet<object?> numbers = [];
        Dictionary<string, string> names = [];
        foreach (IFieldSymbol field in type.GetMembers().OfType<IFieldSymbol>().Where(field => field.IsConst))
        {
            context.Use(field);
            string name = keepsCase && field.FindAttribute(MemberName) is null ? field.Name : JsonNameOf(field);
            if (!field.HasConstantValue || field.Name.Length == 0)
            {
                context.MarkBroken();
            }
            else if (!names.TryAdd(name, field.Name))
            {
                context.Fail(Rules.NameClash, field.Locations.FirstOrDefault(), names[name], field.Name, name);
            }

            string? label = HintParser.LabelOf(field.GetAttributes()) ?? HintParser.DescriptionOf(field.GetAttributes());
            bool isSynonym = !numbers.Add(field.ConstantValue);
            members.Add(new EnumMember(Literals.Identifier(field.Name), name, label, isSynonym) { Bits = BitsOf(field.ConstantValue) });
        }

        return [.. members];
    }

    /// <summary>Adds the names in camelCase as synonyms, since config and snapshots may still have them.</summary>
    public static EquatableArray<EnumMember> WithPlainNames(EquatableArray<EnumMember> members)
    {
        List<EnumMember> all = [.. members];
        foreach (EnumMember member in members.Where(member => member.JsonName == member.Name.TrimStart('@')))
        {
            string plain = JsonNamingPolicy.CamelCase.ConvertName(member.JsonName);
            if (!all.Exists(other => other.JsonName == plain))
            {
                all.Add(member with { JsonName = plain, Label = null, IsSynonym = true });
            }
        }

        return [.. all];
    }

    private static ulong BitsOf(object? number) =>
        number as ulong? ?? unchecked((ulong)Convert.ToInt64(number, System.Globalization.CultureInfo.InvariantCulture));
}
