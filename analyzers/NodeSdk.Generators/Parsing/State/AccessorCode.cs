using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Answers questions about the code of a property's getter or setter.</summary>
internal static class AccessorCode
{
    /// <summary>Whether a member is a property whose setter may do more than to store the value.</summary>
    public static bool HasSetterCode(SourceMember member) =>
        Find(member, MethodKind.PropertySet) switch
        {
            null => false,
            { DeclaringSyntaxReferences: [] } setter => !setter.IsCompilerGenerated(),
            var setter => SyntaxOf(setter).Any(syntax => syntax is not AccessorDeclarationSyntax { Body: null, ExpressionBody: null }),
        };

    /// <summary>Whether a method is a member's getter or setter, as <paramref name="kind"/> says, or is one that this calls.</summary>
    public static bool Runs(SourceMember member, MethodKind kind, IMethodSymbol? method)
    {
        if (method is null || Find(member, kind) is not { } accessor)
        {
            return false;
        }

        if (method.MethodKind != MethodKind.Ordinary)
        {
            return method.MethodKind == kind && method.AssociatedSymbol?.Name == member.Symbol.Name;
        }

        return SyntaxOf(accessor)
            .SelectMany(syntax => syntax.DescendantNodes())
            .OfType<SimpleNameSyntax>()
            .Any(name => name.Identifier.ValueText == method.Name);
    }

    /// <summary>Returns the name that a property's getter returns, as in <c>=> _lines</c> or <c>=> _lines ??= []</c>, or null.</summary>
    public static string? ReturnedName(SourceMember member)
    {
        ExpressionSyntax? returned = Find(member, MethodKind.PropertyGet) is not { } getter
            ? null
            : SyntaxOf(getter)
                .SelectMany(syntax => syntax.DescendantNodesAndSelf())
                .Select(part => (part as ArrowExpressionClauseSyntax)?.Expression ?? (part as ReturnStatementSyntax)?.Expression)
                .FirstOrDefault(expression => expression is not null);
        return ((returned as AssignmentExpressionSyntax)?.Left ?? returned) switch
        {
            IdentifierNameSyntax name => name.Identifier.ValueText,
            MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } access => access.Name.Identifier.ValueText,
            _ => null,
        };
    }

    private static IMethodSymbol? Find(SourceMember member, MethodKind kind)
    {
        if (member.Symbol.OriginalDefinition is not IPropertySymbol property)
        {
            return null;
        }

        return RecordMembers.FindAccessor(property.PartialImplementationPart ?? property, p =>
            kind == MethodKind.PropertyGet ? p.GetMethod : p.SetMethod
        );
    }

    private static IEnumerable<SyntaxNode> SyntaxOf(IMethodSymbol accessor) =>
        accessor.IsImplicitlyDeclared ? [] : accessor.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax());
}
