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
    private const string ToSet = "Copier.ToSet(value, items)";
    private const string ToDictionary = "Copier.ToDictionary(value, items)";
    private const string ToList = "global::System.Linq.Enumerable.ToList(items)";

    /// <summary>The constructions, by the collection's name in metadata. <c>{0}</c> is the type of its items.</summary>
    private static readonly Dictionary<string, string> Constructions = new()
    {
        ["IEnumerable`1"] = "items",
        ["IReadOnlyCollection`1"] = "items",
        ["IReadOnlyList`1"] = "items",
        ["ICollection`1"] = "Copier.ToCollection(value, items)",
        ["IList`1"] = ToList,
        ["List`1"] = "new(items)",
        ["Collection`1"] = $"new({ToList})",
        ["ObservableCollection`1"] = "new(items)",
        ["ReadOnlyCollection`1"] = "new(items)",
        ["Queue`1"] = "new(items)",
        ["ConcurrentQueue`1"] = "new(items)",
        ["ConcurrentBag`1"] = "new(items)",
        ["LinkedList`1"] = "new(items)",
        ["Stack`1"] = "new(global::System.Linq.Enumerable.Reverse(items))",
        ["ConcurrentStack`1"] = "new(global::System.Linq.Enumerable.Reverse(items))",
        ["HashSet`1"] = ToSet,
        ["ISet`1"] = ToSet,
        ["IReadOnlySet`1"] = ToSet,
        ["ReadOnlySet`1"] = $"new({ToSet})",
        ["SortedSet`1"] = "new(items, value.Comparer)",
        ["Dictionary`2"] = ToDictionary,
        ["IDictionary`2"] = ToDictionary,
        ["IReadOnlyDictionary`2"] = ToDictionary,
        ["ReadOnlyDictionary`2"] = $"new({ToDictionary})",
        ["SortedDictionary`2"] = $"new({ToDictionary}, value.Comparer)",
        ["SortedList`2"] = $"new({ToDictionary}, value.Comparer)",
        ["OrderedDictionary`2"] = "new(items, value.Comparer)",
        ["ConcurrentDictionary`2"] = "new(items, value.Comparer)",
        ["ImmutableArray`1"] = Immutable + "ImmutableArray.Create<{0}>(items)",
        ["ImmutableList`1"] = Immutable + "ImmutableList.CreateRange(items)",
        ["IImmutableList`1"] = Immutable + "ImmutableList.CreateRange(items)",
        ["ImmutableHashSet`1"] = Immutable + "ImmutableHashSet.CreateRange(value.KeyComparer, items)",
        ["IImmutableSet`1"] = Immutable + "ImmutableHashSet.CreateRange(items)",
        ["ImmutableDictionary`2"] = Immutable + "ImmutableDictionary.CreateRange(value.KeyComparer, items)",
        ["IImmutableDictionary`2"] = Immutable + "ImmutableDictionary.CreateRange(items)",
        ["FrozenSet`1"] = Frozen + "FrozenSet.ToFrozenSet(items, value.Comparer)",
        ["FrozenDictionary`2"] = Frozen + "FrozenDictionary.ToFrozenDictionary(items, value.Comparer)",
    };

    /// <summary>Describes a collection that can be copied, or returns null for any other type.</summary>
    public static CopiedCollection? Find(ParseContext context, ITypeSymbol type)
    {
        if (type is IArrayTypeSymbol { Rank: 1 } array)
        {
            return new CopiedCollection("items", array.ElementType, IsDictionary: false);
        }

        if (type is not INamedTypeSymbol named)
        {
            return null;
        }

        if (named.IsFrameworkType() && Constructions.TryGetValue(named.MetadataName, out string? construction))
        {
            ITypeSymbol element = named.TypeArguments[^1];
            return new CopiedCollection(construction.Replace("{0}", element.CodeName()), element, IsDictionary: named.Arity == 2);
        }

        // A class of the project that keeps its items in its own fields is copied field by field, which loses nothing.
        bool hasOwnFields = context.IsOwn(named) && named.SelfAndBaseTypes().All(context.IsOwn);
        if (hasOwnFields || named.IsFrameworkType() || CustomCollections.FindContract(context, named) is not { } contract)
        {
            return null;
        }

        string filled = $"JsonReaders.Filled(new {named.CodeName()}(), items)";
        return new CopiedCollection(filled, contract.TypeArguments[^1], IsDictionary: contract.Arity == 2);
    }
}

/// <summary>A collection that can be copied. <paramref name="Element"/> is the type of its items, or of a dictionary's values.</summary>
internal sealed record CopiedCollection(string Construction, ITypeSymbol Element, bool IsDictionary);
