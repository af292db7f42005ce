using System.Collections.Immutable;
using System.ComponentModel;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>How a set or a dictionary compares its keys. It creates other collections that compare theirs in the same way.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct KeyComparer<TKey>
{
    /// <summary>The comparer, or null for the keys' default one.</summary>
    private readonly object? _comparer;
    private readonly bool _isSorted;

    internal KeyComparer(object? comparer, bool isSorted)
    {
        _comparer = comparer;
        _isSorted = isSorted;
        HasKeys = true;
    }

    /// <summary>Whether the collection is known to be a set or a dictionary.</summary>
    private bool HasKeys { get; }

    /// <summary>The comparer for a collection that hashes its keys, or null for the default one.</summary>
    public IEqualityComparer<TKey>? Equality => _comparer as IEqualityComparer<TKey>;

    /// <summary>The comparer for a collection that sorts its keys, or null for the default one.</summary>
    public IComparer<TKey>? Order => _comparer as IComparer<TKey>;

    internal static string KeyType => typeof(TKey).ToString();

    private bool IsDefault => _comparer is null && !_isSorted;

    /// <summary>Creates a set if the original was one, and otherwise a list.</summary>
    public ICollection<TKey> ToCollection(TKey[] items) => FindSet(items) ?? (ICollection<TKey>)new List<TKey>(items);

    /// <summary>Creates a set if the original was one, and otherwise returns the array.</summary>
    public IReadOnlyCollection<TKey> ToReadOnlyCollection(TKey[] items) => (IReadOnlyCollection<TKey>?)FindSet(items) ?? items;

    /// <summary>Creates a set, which is also an <see cref="IReadOnlySet{T}"/>.</summary>
    public ISet<TKey> ToSet(TKey[] items) => _isSorted ? new SortedSet<TKey>(items, Order) : new HashSet<TKey>(items, Equality);

    /// <summary>Creates an immutable set.</summary>
    public IImmutableSet<TKey> ToImmutableSet(TKey[] items) =>
        _isSorted ? ImmutableSortedSet.CreateRange(Order, items) : ImmutableHashSet.CreateRange(Equality, items);

#pragma warning disable CS8714 // The keys of a dictionary are never null, though the items of a set may be.

    /// <summary>Creates a dictionary, which is also a read-only one. If <paramref name="entries"/> is such a dictionary, it is used.</summary>
    public IDictionary<TKey, T> ToDictionary<T>(IEnumerable<KeyValuePair<TKey, T>> entries) =>
        _isSorted ? JsonReaders.Filled(new SortedDictionary<TKey, T>(Order), entries) : ToHashedDictionary(entries);

    /// <inheritdoc cref="ToDictionary"/>
    public Dictionary<TKey, T> ToHashedDictionary<T>(IEnumerable<KeyValuePair<TKey, T>> entries) =>
        Equality is null && entries is Dictionary<TKey, T> dictionary ? dictionary : new(entries, Equality);

    /// <summary>Creates an immutable dictionary.</summary>
    public IImmutableDictionary<TKey, T> ToImmutableDictionary<T>(IEnumerable<KeyValuePair<TKey, T>> entries) =>
        _isSorted ? ImmutableSortedDictionary.CreateRange(Order, entries) : ImmutableDictionary.CreateRange(Equality, entries);

#pragma warning restore CS8714

    /// <summary>Returns the JSON of a collection, with a note of this comparer unless it is the default one.</summary>
    public NodeValue AttachTo(NodeValue json) => IsDefault ? json : AttachToList(json);

    /// <summary>Returns the JSON of a collection that is declared as a list, with a note of this comparer if it is a set.</summary>
    public NodeValue AttachToList(NodeValue json)
    {
        if (!HasKeys)
        {
            return json;
        }

        var comparer = new ComparerNote(KeyType, _comparer is null ? null : ComparerNames.Of(_comparer), _isSorted)
        {
            Instance = _comparer,
        };
        return ValueNotes.Attach(json, (json.Typed?.Note ?? new ValueNote()) with { Comparer = comparer });
    }

    /// <summary>Throws if this comparer, of a collection that was rebuilt, is the default one and a snapshot recorded another.</summary>
    public void RequireRestored(NodeValue json)
    {
        if (FindLostName(json) is { } name)
        {
            throw KeyComparers.Lost("It", name);
        }
    }

    /// <summary>Does the same for a member of an object that was rebuilt.</summary>
    /// <param name="owner">The JSON of the object.</param>
    /// <param name="jsonName">The member's name in JSON.</param>
    /// <param name="member">The member's name in C#, with that of its type.</param>
    /// <param name="isFilled">
    /// Whether the items were added to the object's own collection. Otherwise it was given a collection with any comparer that can be
    /// restored, and is free to use another.
    /// </param>
    public void RequireRestored(NodeValue owner, string jsonName, string member, bool isFilled)
    {
        if (FindLostName(owner.Find(jsonName)) is { } name && (isFilled || ComparerNames.Find(name) is null))
        {
            throw KeyComparers.Lost(member, name);
        }
    }

    private string? FindLostName(NodeValue json) =>
        _comparer is null && KeyComparers.FindStoredName(json) is { } name && json.Typed!.Note!.Comparer!.KeyType == KeyType ? name : null;

    /// <summary>Returns the items as a set, unless the original was no set or some of them are now equal.</summary>
    private ISet<TKey>? FindSet(TKey[] items) => HasKeys && ToSet(items) is { } set && set.Count == items.Length ? set : null;
}
