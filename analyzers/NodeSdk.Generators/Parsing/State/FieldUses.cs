using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds what a type's own source does with one of its fields.</summary>
internal static class FieldUses
{
    /// <summary>How the names of the methods start that change one of .NET's collections or a <c>StringBuilder</c>.</summary>
    private static readonly string[] Mutators =
    [
        "Add",
        "Append",
        "Clear",
        "Dequeue",
        "Enqueue",
        "ExceptWith",
        "GetOrAdd",
        "Insert",
        "IntersectWith",
        "Move",
        "Pop",
        "Push",
        "Remove",
        "Replace",
        "Reverse",
        "Set",
        "Sort",
        "SymmetricExceptWith",
        "TryAdd",
        "TryDequeue",
        "TryPop",
        "TryRemove",
        "TryTake",
        "TryUpdate",
        "UnionWith",
    ];

    public static List<FieldUse> Of(ParseContext context, StoredField stored)
    {
        List<FieldUse> uses = [];
        foreach (SyntaxReference reference in stored.Field.ContainingType.DeclaringSyntaxReferences)
        {
            SemanticModel? semantics = null;
            foreach (
                IdentifierNameSyntax name in reference.GetSyntax(context.CancellationToken).DescendantNodes().OfType<IdentifierNameSyntax>()
            )
            {
                if (name.Identifier.ValueText != stored.Name)
                {
                    continue;
                }

                semantics ??= context.Compilation.GetSemanticModel(reference.SyntaxTree);
                ISymbol? symbol = semantics.GetSymbolInfo(name, context.CancellationToken).Symbol;
                if (SymbolEqualityComparer.Default.Equals(symbol?.OriginalDefinition, stored.Declaration.OriginalDefinition))
                {
                    uses.Add(Describe(name, stored, semantics));
                }
            }
        }

        return uses;
    }

    /// <summary>Returns the expression after the equals sign of a field's or a property's declaration, if there is one.</summary>
    public static ExpressionSyntax? InitializerOf(ISymbol member) =>
        member
            .DeclaringSyntaxReferences.Select(reference =>
                reference.GetSyntax() switch
                {
                    PropertyDeclarationSyntax property => property.Initializer?.Value,
                    VariableDeclaratorSyntax variable => variable.Initializer?.Value,
                    _ => null,
                }
            )
            .FirstOrDefault(value => value is not null);

    private static FieldUse Describe(IdentifierNameSyntax name, StoredField stored, SemanticModel semantics)
    {
        ISymbol? enclosing = semantics.GetEnclosingSymbol(name.SpanStart);
        while (enclosing is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction or MethodKind.LocalFunction })
        {
            enclosing = enclosing.ContainingSymbol;
        }

        ExpressionSyntax whole = name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name;
        AssignmentExpressionSyntax? assignment = AssignmentTo(whole);
        FieldUseKind kind = assignment switch
        {
            { Parent: InitializerExpressionSyntax } => FieldUseKind.Initialize,
            _ when assignment.IsKind(SyntaxKind.CoalesceAssignmentExpression) => FieldUseKind.Memoize,
            _ when assignment is not null || IsWrittenInPlace(whole) => FieldUseKind.Assign,
            _ => MayChangeContent(whole, stored, semantics) ? FieldUseKind.Change : FieldUseKind.Read,
        };
        return new FieldUse(kind, enclosing as IMethodSymbol, assignment?.Right);
    }

    private static AssignmentExpressionSyntax? AssignmentTo(ExpressionSyntax target) =>
        target.Parent switch
        {
            AssignmentExpressionSyntax assignment when assignment.Left == target => assignment,
            ArgumentSyntax { Parent: TupleExpressionSyntax tuple } => AssignmentTo(tuple),
            _ => null,
        };

    private static bool IsWrittenInPlace(ExpressionSyntax target) =>
        target.Parent is RefExpressionSyntax
        || (target.Parent is ArgumentSyntax argument && argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword)
        || target.Parent?.Kind()
            is SyntaxKind.PreIncrementExpression
                or SyntaxKind.PostIncrementExpression
                or SyntaxKind.PreDecrementExpression
                or SyntaxKind.PostDecrementExpression;

    /// <summary>Whether an expression may change what the field refers to, or hand it to code that could.</summary>
    private static bool MayChangeContent(ExpressionSyntax value, StoredField stored, SemanticModel semantics)
    {
        ITypeSymbol type = stored.Field.Type;
        bool isImmutable =
            type.SpecialType == SpecialType.System_String || (type.IsValueType && (type.IsReadOnly || type.IsFrameworkType()));
        if (isImmutable || type.TypeKind == TypeKind.Enum || type.IsImmutableCollection())
        {
            return false;
        }

        switch (value.Parent)
        {
            case MemberAccessExpressionSyntax { Parent: InvocationExpressionSyntax } call:
                string method = call.Name.Identifier.ValueText;
                return !type.IsFrameworkType() || Array.Exists(Mutators, start => method.StartsWith(start, StringComparison.Ordinal));
            case MemberAccessExpressionSyntax or ElementAccessExpressionSyntax:
                var part = (ExpressionSyntax)value.Parent;
                return AssignmentTo(part) is not null || IsWrittenInPlace(part);
            case CommonForEachStatementSyntax or SpreadElementSyntax or IsPatternExpressionSyntax or FromClauseSyntax:
                return false;
            default:
                ITypeSymbol? handedOnAs = semantics.GetTypeInfo(value).ConvertedType;
                return !type.IsValueType && handedOnAs is not null && !IsReadOnlyView(handedOnAs);
        }
    }

    private static bool IsReadOnlyView(ITypeSymbol type) =>
        type.SpecialType == SpecialType.System_Object || type.Name == "IEnumerable" || type.Name.Contains("ReadOnly");
}

/// <summary>One place where a field is used.</summary>
/// <param name="Kind">What happens to it there.</param>
/// <param name="Method">The method, accessor or constructor that the place is in; null in an initializer.</param>
/// <param name="Value">What is assigned, if the place is an assignment.</param>
internal sealed record FieldUse(FieldUseKind Kind, IMethodSymbol? Method, ExpressionSyntax? Value)
{
    /// <summary>Whether the object is still being created.</summary>
    public bool IsInConstruction =>
        Kind == FieldUseKind.Initialize || Method is null or { MethodKind: MethodKind.Constructor } or { IsInitOnly: true };

    /// <summary>Whether it only keeps a result that could be computed again.</summary>
    public bool FillsCache =>
        Kind == FieldUseKind.Memoize
        || (Kind == FieldUseKind.Assign && Method is { MethodKind: MethodKind.PropertyGet } or { Name: "GetHashCode" or "ToString" });
}

/// <summary>What happens to a field.</summary>
internal enum FieldUseKind
{
    Read,
    Assign,

    /// <summary>It is assigned with <c>??=</c>.</summary>
    Memoize,

    /// <summary>It is assigned in an object initializer or a <c>with</c> expression.</summary>
    Initialize,

    /// <summary>What it refers to may be changed.</summary>
    Change,
}
