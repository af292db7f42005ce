using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Checks that a node's class can be created and called.</summary>
internal static class ClassParser
{
    public static bool IsNodeInterface(INamedTypeSymbol type) => type.Is("NodeSdk.INode`2") || type.Is("NodeSdk.IAsyncNode`2");

    public static void CheckDeclaration(ParseContext context)
    {
        INamedTypeSymbol node = context.Node;
        if (node.ContainingNamespace.IsGlobalNamespace)
        {
            context.Report(Rules.GlobalNamespace, node.Locations[0], node.Name);
        }

        string? fault = node switch
        {
            { IsStatic: true } => "static",
            { IsAbstract: true } => "abstract",
            { Arity: > 0 } => "generic",
            { IsGenericType: true } => "nested in a generic type",
            _ when !context.Compilation.IsSymbolAccessibleWithin(node, context.Compilation.Assembly) =>
                "inaccessible outside its containing type",
            _ when !context.CanName(node) => "file-local",
            _ => null,
        };
        if (fault is not null)
        {
            context.Fail(Rules.UnusableClass, node.Locations[0], node.Name, fault);
        }
    }

    public static INamedTypeSymbol? FindNodeInterface(ParseContext context)
    {
        INamedTypeSymbol node = context.Node;
        INamedTypeSymbol[] contracts = [.. node.AllInterfaces.Where(IsNodeInterface)];
        if (contracts.Length > 1)
        {
            context.Fail(Rules.SeveralNodeInterfaces, node.Locations[0], node.Name, contracts[0].ShortName(), contracts[1].ShortName());
        }
        else if (contracts.Length == 0 && !node.IsStatic && !node.AllInterfaces.Concat(node.SelfAndBaseTypes()).Any(Symbols.HasErrors))
        {
            context.Fail(Rules.NoNodeInterface, node.Locations[0], node.Name);
        }

        // A generic node has its diagnostic already, and its type parameters would only add more.
        return contracts is [var only] && !node.IsGenericType ? only : null;
    }

    public static CallModel ParseCall(ParseContext context, INamedTypeSymbol contract)
    {
        IMethodSymbol declared = contract.GetMembers().OfType<IMethodSymbol>().First();
        ISymbol? method = context.Node.FindImplementationForInterfaceMember(declared);
        if (method is null)
        {
            context.MarkBroken();
            return new CallModel(IsAsync: false, IsExplicit: false);
        }

        context.Use(method);

        // An overload or a hiding method could capture a call by name, so the interface is used then too.
        bool isOnlyOfItsName = context.Node.SelfAndBaseTypes().SelectMany(type => type.GetMembers(declared.Name)).Count() == 1;
        bool isExplicit = method.Name != declared.Name || !isOnlyOfItsName || method.ContainingType.TypeKind == TypeKind.Interface;
        return new CallModel(IsAsync: contract.Name == "IAsyncNode", isExplicit)
        {
            IsPublic = IsPublic(context.Node) && IsPublic(contract),
            IsPreparable = context.Node.AllInterfaces.Any(type => type.Is("NodeSdk.IPreparable")),
        };
    }

    public static bool IsPublic(ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => IsPublic(array.ElementType),
            INamedTypeSymbol named => named.DeclaredAccessibility == Accessibility.Public
                && (named.ContainingType is null || IsPublic(named.ContainingType))
                && named.TypeArguments.All(IsPublic)
                && !named.GetMembers().Any(HidesItsGetter),
            _ => false,
        };

    private static bool HidesItsGetter(ISymbol member) =>
        member
            is IPropertySymbol { DeclaredAccessibility: Accessibility.Public, GetMethod.DeclaredAccessibility: not Accessibility.Public };
}
