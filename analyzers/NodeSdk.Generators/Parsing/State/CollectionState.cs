using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds what a collection class holds beside its items, and so loses when it is rebuilt from them.</summary>
internal static class CollectionState
{
    /// <summary>How the names of the methods start that change the items. What they assign follows from those.</summary>
    private static readonly string[] ItemMethods = ["Add", "Clear", "Insert", "Remove", "Reverse", "Sort", "Try"];

    /// <summary>Returns the name of the first such member, or null. Of a library's class, only the public members count.</summary>
    public static string? FindMember(ParseContext context, INamedTypeSymbol type) =>
        StoredField
            .AllOf(type)
            .Where(stored => stored.Declaration.FindAttribute(JsonAttributes.Ignore) is null)
            .FirstOrDefault(stored => IsPublic(stored) || (context.IsOwn(stored.Field) && IsSetByCaller(context, stored)))
            ?.Name;

    private static bool IsPublic(StoredField stored) => stored.Declaration.DeclaredAccessibility == Accessibility.Public;

    private static bool IsSetByCaller(ParseContext context, StoredField stored)
    {
        if (MayHoldItems(stored.Field.Type) || stored.Field.Type.TypeKind == TypeKind.Delegate)
        {
            return false;
        }

        IMethodSymbol? primary = stored.Field.ContainingType.InstanceConstructors.FirstOrDefault(constructor => constructor.IsPrimary());
        return stored.Declaration is IParameterSymbol
            || (primary is not null && ReadsSetting(FieldUses.InitializerOf(stored.Declaration), primary))
            || FieldUses.Of(context, stored).Exists(IsAssignedForCaller);
    }

    private static bool IsAssignedForCaller(FieldUse use) =>
        use switch
        {
            { Kind: FieldUseKind.Initialize } => true,
            { Kind: not FieldUseKind.Assign } or { FillsCache: true } => false,
            { Method: { MethodKind: MethodKind.Constructor } constructor } => ReadsSetting(use.Value, constructor),
            { Method.AssociatedSymbol: IPropertySymbol property } => !property.IsIndexer,
            { Method: { DeclaredAccessibility: Accessibility.Public or Accessibility.Internal, IsOverride: false } method } =>
                !Array.Exists(ItemMethods, start => method.Name.StartsWith(start, StringComparison.Ordinal)),
            _ => false,
        };

    /// <summary>Whether an expression reads a parameter of a constructor, other than one that gives it the items.</summary>
    private static bool ReadsSetting(ExpressionSyntax? value, IMethodSymbol constructor) =>
        value is not null
        && value
            .DescendantNodesAndSelf()
            .OfType<IdentifierNameSyntax>()
            .Any(name =>
                constructor.Parameters.Any(parameter => parameter.Name == name.Identifier.ValueText && !MayHoldItems(parameter.Type))
            );

    private static bool MayHoldItems(ITypeSymbol type) =>
        type.SpecialType != SpecialType.System_String && (type is IArrayTypeSymbol || type.Implements("System.Collections.IEnumerable"));
}
