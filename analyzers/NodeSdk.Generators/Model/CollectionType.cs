namespace NodeSdk.Generators.Model;

/// <summary>A built-in list, set or dictionary type.</summary>
/// <param name="Kind">What it is in JSON.</param>
/// <param name="Construction">
/// The C# that makes one from <c>items</c>, an array or a dictionary. <c>{0}</c> is the item's type, and <c>{1}</c> is the collection's
/// own. It may use <c>comparer</c>, if the collection <see cref="TakesComparer"/>.
/// </param>
/// <param name="ReadOnlyAlternative">The type to suggest in its place, if this one is mutable.</param>
internal sealed record CollectionType(PortKind Kind, string Construction, string? ReadOnlyAlternative = null)
{
    private const string Generic = "global::System.Collections.Generic.";
    private const string Immutable = "global::System.Collections.Immutable.";
    private const string Frozen = "global::System.Collections.Frozen.";
    private const string NewList = "new " + Generic + "List<{0}>(items)";
    private const string NewSet = "({1})comparer.ToSet(items)";
    private const string ListOrSet = "comparer.ToReadOnlyCollection(items)";
    private const string NewDictionary = "({1})comparer.ToDictionary(items)";

    public static readonly CollectionType Array = new(PortKind.List, "items", "IReadOnlyList<T>") { CountProperty = "Length" };

    /// <summary>The supported generic collections, by their full names in metadata.</summary>
    public static readonly IReadOnlyDictionary<string, CollectionType> Known = new Dictionary<string, CollectionType>
    {
        ["System.Collections.Generic.IReadOnlyList`1"] = new(PortKind.List, "items"),
        ["System.Collections.Generic.IReadOnlyCollection`1"] = new(PortKind.List, ListOrSet) { HasIndexer = false, HasComparer = true },
        ["System.Collections.Generic.IEnumerable`1"] = new(PortKind.List, ListOrSet)
        {
            HasIndexer = false,
            HasComparer = true,
            CountProperty = null,
        },
        ["System.Collections.Generic.List`1"] = new(PortKind.List, NewList, "IReadOnlyList<T>"),
        ["System.Collections.Generic.IList`1"] = new(PortKind.List, NewList, "IReadOnlyList<T>"),
        ["System.Collections.Generic.ICollection`1"] = new(PortKind.List, "comparer.ToCollection(items)", "IReadOnlyList<T>")
        {
            HasIndexer = false,
            HasComparer = true,
        },
        ["System.Collections.ObjectModel.Collection`1"] = new(PortKind.List, $"new({NewList})", "IReadOnlyList<T>"),
        ["System.Collections.ObjectModel.ReadOnlyCollection`1"] = new(PortKind.List, "new(items)"),
        ["System.Collections.Immutable.ImmutableArray`1"] = new(
            PortKind.List,
            "global::System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray(items)"
        )
        {
            CountProperty = "Length",
        },
        ["System.Collections.Immutable.ImmutableList`1"] = new(PortKind.List, Immutable + "ImmutableList.CreateRange(items)")
        {
            HasIndexer = false,
        },
        ["System.Collections.Immutable.IImmutableList`1"] = new(PortKind.List, Immutable + "ImmutableList.CreateRange(items)"),
        ["System.Collections.Generic.IReadOnlySet`1"] = new(PortKind.Set, NewSet),
        ["System.Collections.Generic.HashSet`1"] = new(PortKind.Set, "new(items, comparer.Equality)", "IReadOnlySet<T>"),
        ["System.Collections.Generic.ISet`1"] = new(PortKind.Set, NewSet, "IReadOnlySet<T>"),
        ["System.Collections.ObjectModel.ReadOnlySet`1"] = new(PortKind.Set, "new(comparer.ToSet(items))"),
        ["System.Collections.Immutable.ImmutableHashSet`1"] = new(
            PortKind.Set,
            Immutable + "ImmutableHashSet.CreateRange(comparer.Equality, items)"
        ),
        ["System.Collections.Immutable.IImmutableSet`1"] = new(PortKind.Set, "comparer.ToImmutableSet(items)"),
        ["System.Collections.Frozen.FrozenSet`1"] = new(PortKind.Set, Frozen + "FrozenSet.ToFrozenSet(items, comparer.Equality)"),
        ["System.Collections.Generic.IReadOnlyDictionary`2"] = new(PortKind.Dictionary, NewDictionary),
        ["System.Collections.Generic.Dictionary`2"] = new(
            PortKind.Dictionary,
            "comparer.ToHashedDictionary(items)",
            "IReadOnlyDictionary<string, T>"
        ),
        ["System.Collections.Generic.IDictionary`2"] = new(PortKind.Dictionary, NewDictionary, "IReadOnlyDictionary<string, T>"),
        ["System.Collections.ObjectModel.ReadOnlyDictionary`2"] = new(PortKind.Dictionary, "new(comparer.ToDictionary(items))"),
        ["System.Collections.Immutable.ImmutableDictionary`2"] = new(
            PortKind.Dictionary,
            Immutable + "ImmutableDictionary.CreateRange(comparer.Equality, items)"
        ),
        ["System.Collections.Immutable.IImmutableDictionary`2"] = new(PortKind.Dictionary, "comparer.ToImmutableDictionary(items)"),
        ["System.Collections.Frozen.FrozenDictionary`2"] = new(
            PortKind.Dictionary,
            Frozen + "FrozenDictionary.ToFrozenDictionary(items, comparer.Equality)"
        ),
    };

    /// <summary>Whether it is a class that is not listed here, and is built by adding the items to an empty one.</summary>
    public bool IsCustom { get; init; }

    /// <summary>Why such a class cannot be rebuilt from its items, or null if it can.</summary>
    public CollectionLoss? Loss { get; init; }

    /// <summary>Whether its lookups may go by a comparer, which its JSON then has a note of.</summary>
    public bool HasComparer { get; init; } = Kind != PortKind.List;

    /// <summary>Whether its construction uses that comparer. A class that chooses its own does not.</summary>
    public bool TakesComparer
    {
        get => HasComparer && field;
        init;
    } = true;

    /// <summary>Whether to walk it by index, which unlike an interface's enumerator does not allocate.</summary>
    public bool HasIndexer { get; init; } = Kind == PortKind.List;

    /// <summary>The property that gives its size. It is null for a sequence, which must be counted.</summary>
    public string? CountProperty { get; init; } = "Count";
}
