using System.Text.Json;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads the members of an enum, with their names in JSON and their labels.</summary>
internal static class EnumParser
{
    public static string JsonNameOf(IFieldSymbol field) =>
        field.FindAttribute("System.Text.Json.Serialization.JsonStringEnumMemberNameAttribute").Positional(0) as string
        ?? JsonNamingPolicy.CamelCase.ConvertName(field.Name);

    public static EquatableArray<EnumMember> Parse(ParseContext context, INamedTypeSymbol type)
    {
        List<EnumMember> members = [];
        HashSet<object?> numbers = [];
        Dictionary<string, string> names = [];
        foreach (IFieldSymbol field in type.GetMembers().OfType<IFieldSymbol>().Where(field => field.IsConst))
        {
            context.Use(field);
            string name = JsonNameOf(field);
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
            members.Add(new EnumMember(Literals.Identifier(field.Name), name, label, isSynonym));
        }

        return [.. members];
    }
}
