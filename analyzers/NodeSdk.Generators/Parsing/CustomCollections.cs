using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Recognises a collection class that is built as System.Text.Json builds one: by creating it empty and adding the items.</summary>
internal static class CustomCollections
{
    /// <summary>Returns the <c>IDictionary</c> or <c>ICollection</c> of a class that can be rebuilt from its items or be copied, or null.</summary>
    public static INamedTypeSymbol? FindPortContract(ParseContext context, ITypeSymbol type)
    {
        if (FindContract(context, type) is not { } contract)
        {
            return null;
        }

        var named = (INamedTypeSymbol)type;
        return FindLoss(context, named) is null || !context.Mutability.LayoutOf(named).IsUncopyable ? contract : null;
    }

    /// <summary>Returns why adding its items to a new instance does not restore a collection, or null if it does.</summary>
    public static CollectionLoss? FindLoss(ParseContext context, INamedTypeSymbol type)
    {
        string? member = CollectionState.FindMember(context, type);
        if (member is null && CanBeCreated(context, type))
        {
            return null;
        }

        return new CollectionLoss(type.Name, DocumentationCommentId.CreateReferenceId(type), member, context.IsOwn(type));
    }

    public static bool CanBeCreated(ParseContext context, INamedTypeSymbol type) =>
        type.InstanceConstructors.Any(constructor => constructor.Parameters.Length == 0 && context.CanName(constructor));

    /// <summary>Returns the argument that gives one of .NET's collections its comparer, or null for any other class.</summary>
    public static string? FindComparerArgument(ITypeSymbol type) =>
        type.FullMetadataName() switch
        {
            "System.Collections.Generic.SortedSet`1"
            or "System.Collections.Generic.SortedDictionary`2"
            or "System.Collections.Generic.SortedList`2" => "comparer.Order",
            "System.Collections.Generic.OrderedDictionary`2" or "System.Collections.Concurrent.ConcurrentDictionary`2" =>
                "comparer.Equality",
            _ => null,
        };

    /// <summary>Returns the class's <c>IDictionary</c> or <c>ICollection</c>, or null if it has not just one.</summary>
    public static INamedTypeSymbol? FindContract(ParseContext context, ITypeSymbol type)
    {
        if (type is not INamedTypeSymbol { TypeKind: TypeKind.Class, IsAbstract: false } named || !context.CanName(named))
        {
            return null;
        }

        INamedTypeSymbol[] dictionaries =
        [
            .. named.AllInterfaces.Where(contract => contract.Is("System.Collections.Generic.IDictionary`2")),
        ];
        INamedTypeSymbol[] collections =
        [
            .. named.AllInterfaces.Where(contract => contract.Is("System.Collections.Generic.ICollection`1")),
        ];
        if ((dictionaries.Length > 0 ? dictionaries : collections) is not [INamedTypeSymbol only])
        {
            return null;
        }

        // A class that can be enumerated in two ways has a structure that adding its items would not restore.
        if (named.AllInterfaces.Count(contract => contract.Is("System.Collections.Generic.IEnumerable`1")) > 1)
        {
            return null;
        }

        context.DependOn(named);
        context.Inspect(named);
        return only;
    }
}
