using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Knows the public properties that CommunityToolkit.Mvvm's generator makes of fields, which this generator cannot see.</summary>
internal static class ObservableProperties
{
    /// <summary>Returns the name of the property that a field will get, or null if it gets none or has it already.</summary>
    public static string? FindName(ISymbol member)
    {
        if (member is not IFieldSymbol || member.FindAttribute("CommunityToolkit.Mvvm.ComponentModel.ObservablePropertyAttribute") is null)
        {
            return null;
        }

        string bare = member.Name.StartsWith("m_", StringComparison.Ordinal) ? member.Name[2..] : member.Name.TrimStart('_');
        string name = bare.Length == 0 ? bare : char.ToUpperInvariant(bare[0]) + bare[1..];
        return member.ContainingType.GetMembers(name).Length > 0 || PassesAttributesOn(member) ? null : name;
    }

    /// <summary>Whether a field has attributes for its property. The compiler does not bind those, so their meaning is unknown.</summary>
    private static bool PassesAttributesOn(ISymbol member) =>
        member.DeclaringSyntaxReferences.Any(reference =>
            reference.GetSyntax().Parent?.Parent is FieldDeclarationSyntax declaration
            && declaration.AttributeLists.Any(list => list.Target?.Identifier.ValueText == "property")
        );
}
