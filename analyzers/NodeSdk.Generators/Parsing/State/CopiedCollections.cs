using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Says how to make a collection like <c>value</c> from an array <c>items</c>. It knows more collections than ports may have, because a
/// private field can be any of them.
/// </summary>
internal static class CopiedCollections
{
    private const string Immutable = "global::System.Collections.Immutable.";
    private const string Frozen = "global::System.Collections.Frozen.";
    private const string OfAny = "CollectionCopies.OfAny(value, items)";
    private const string OfSet = "CollectionCopies.OfSet(value, items)";
    private const string OfAnyDictionary = "CollectionCopies.OfAnyDictionary(value, items)";

    /// <summary>The constructions that keep the class of any subclass, by the name of the collection that it derives from.</summary>
    private static readonly Dictionary<string, string> Clones = new()
    {
        ["List`1"] = "CollectionCopies.OfList(value, items)",
        ["HashSet`1"] = "CollectionCopies.OfHashSet(value, items)",
        ["Dictionary`2"] = "CollectionCopies.OfDictionary(value, items)",
    };

    /// <summary>The constructions, by the collection's name in metadata. <c>{0}</c> is the type of its items, and <c>{1}</c> its own.</summary>
    private static readonly Dictionary<string, string> Constructions = new(Clones)
    {
        ["IEnumerable`1"] = OfAny,
        ["IReadOnlyCollection`1"] = OfAny,
        ["IReadOnlyList`1"] = OfAny,
        ["ICollection`1"] = OfAny,
        ["IList`1"] = OfAny,
        ["Collection`1"] = "CollectionCopies.OfCollection(value, items)",
        ["ObservableCollection`1"] = "new(items)",
        ["ReadOnlyCollection`1"] = "new(items)",
        ["Queue`1"] = "new(items)",
        ["ConcurrentQueue`1"] = "new(items)",
        ["ConcurrentBag`1"] = "new(items)",
        ["LinkedList`1"] = "new(items)",
        ["Stack`1"] = "new(global::System.Linq.Enumerable.Reverse(items))",
        ["ConcurrentStack`1"] = "new(global::System.Linq.Enumerable.Reverse(items))",
        ["ISet`1"] = OfSet,
        ["IReadOnlySet`1"] = "({1})" + OfSet,
        ["ReadOnlySet`1"] = $"new({OfSet})",
        ["SortedSet`1"] = "new(items, value.Comparer)",
        ["IDictionary`2"] = OfAnyDictionary,
        ["IReadOnlyDictionary`2"] = "({1})" + OfAnyDictionary,
        ["ReadOnlyDictionary`2"] = $"new({OfAnyDictionary})",
        ["SortedDictionary`2"] = "JsonReaders.Filled(new {1}(value.Comparer), items)",
        ["SortedList`2"] = "JsonReaders.Filled(new {1}(value.Comparer), items)",
        ["OrderedDictionary`2"] = "new(items, value.Comparer)",
        ["ConcurrentDictionary`2"] = "new(items, value.Comparer)",
        ["ImmutableArray`1"] = Immutable + "ImmutableArray.Create<{0}>(items)",
        ["ImmutableList`1"] = Immutable + "ImmutableList.CreateRange(items)",
        ["IImmutableList`1"] = Immutable + "ImmutableList.CreateRange(items)",
        ["ImmutableHashSet`1"] = Immutable + "ImmutableHashSet.CreateRange(value.KeyComparer, items)",
        ["ImmutableSortedSet`1"] = Immutable + "ImmutableSortedSet.CreateRange(value.KeyComparer, items)",
        ["IImmutableSet`1"] = "KeyComparers.OfItems(value).ToImmutableSet(items)",
        ["ImmutableDictionary`2"] = Immutable + "ImmutableDictionary.CreateRange(value.KeyComparer, value.ValueComparer, items)",
        ["ImmutableSortedDictionary`2"] =
            Immutable + "ImmutableSortedDictionary.CreateRange(value.KeyComparer, value.ValueComparer, items)",
        ["IImmutableDictionary`2"] = "KeyComparers.OfKeys(value).ToImmutableDictionary(items)",
        ["FrozenSet`1"] = Frozen + "FrozenSet.ToFrozenSet(items, value.Comparer)",
        ["FrozenDictionary`2"] = Frozen + "FrozenDictionary.ToFrozenDictionary(items, value.Comparer)",
    };

    /// <summary>Describes a collection that can be copied, or returns null for any other type.</summary>
    public static CopiedCollection? Find(ParseContext context, ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol { Rank: 1 } array => new CopiedCollection("items", array.ElementType, Key: null),
            INamedTypeSymbol named when named.IsFrameworkType() => Constructions.TryGetValue(named.MetadataName, out string? construction)
                ? Describe(construction, named, named)
                : null,
            INamedTypeSymbol named => FindCustom(context, named),
            _ => null,
        };

    private static CopiedCollection? FindCustom(ParseContext context, INamedTypeSymbol type)
    {
        // A class of the project that keeps its items in its own fields is copied field by field, which loses nothing.
        INamedTypeSymbol? foreign = type.SelfAndBaseTypes().FirstOrDefault(owner => !context.IsOwn(owner));
        if (foreign is null || CustomCollections.FindContract(context, type) is not { } contract)
        {
            return null;
        }

        INamedTypeSymbol? standard = type.SelfAndBaseTypes().FirstOrDefault(owner => owner.IsFrameworkType());
        if (standard is not null && Clones.TryGetValue(standard.MetadataName, out string? clone))
        {
            return Describe("({1})" + clone, type, standard) with { CopiesFields = true };
        }

        // The fields of someone else's collection may be where it keeps its items.
        bool copiesFields = foreign.IsFrameworkType();
        bool canBeFilled = copiesFields ? CustomCollections.CanBeCreated(context, type) : CustomCollections.FindLoss(context, type) is null;
        return canBeFilled ? Describe("JsonReaders.Filled(new {1}(), items)", type, contract) with { CopiesFields = copiesFields } : null;
    }

    private static CopiedCollection Describe(string construction, INamedTypeSymbol type, INamedTypeSymbol contract)
    {
        ITypeSymbol element = contract.TypeArguments[^1];
        ITypeSymbol? key = contract.Arity == 2 ? contract.TypeArguments[0] : null;
        return new CopiedCollection(construction.Replace("{0}", element.CodeName()).Replace("{1}", type.CodeName()), element, key);
    }
}

/// <summary>A collection that can be copied.</summary>
/// <param name="Construction">The C# that makes the copy.</param>
/// <param name="Element">The type of its items, or of a dictionary's values.</param>
/// <param name="Key">The type of a dictionary's keys, or null for any other collection.</param>
internal sealed record CopiedCollection(string Construction, ITypeSymbol Element, ITypeSymbol? Key)
{
    /// <summary>Whether it derives from one of .NET's collections, and the fields that it adds are copied after the items.</summary>
    public bool CopiesFields { get; init; }
}
