using System.Collections.Concurrent;
using System.Collections.ObjectModel;
using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace NodeSdk.CompilerServices;

/// <summary>
/// Creates a collection of the same class as another and with its comparer, but with other items. Where the class cannot be created, the
/// result is the standard collection that behaves most like it. That is never read-only, so a port of a mutable type can change it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CollectionCopies
{
    /// <summary>Copies a collection that is declared as an interface which a list has.</summary>
    public static TCollection OfAny<TCollection, T>(TCollection original, T[] items)
        where TCollection : class, IEnumerable<T>
    {
        IEnumerable<T>? copy = original switch
        {
            List<T> list => OfList(list, items),
            ISet<T> or IReadOnlySet<T> => OfSet(original, items),
            Collection<T> collection => OfCollection(collection, items),
            LinkedList<T> => new LinkedList<T>(items),
            Queue<T> => new Queue<T>(items),
            Stack<T> => new Stack<T>(Enumerable.Reverse(items)),
            _ when typeof(TCollection) != typeof(IList<T>) && typeof(TCollection) != typeof(ICollection<T>) => items,
            _ => null,
        };
        return copy as TCollection ?? (TCollection)(object)new List<T>(items);
    }

    /// <summary>Copies a list, which may be of a subclass.</summary>
    public static List<T> OfList<T>(List<T> original, T[] items)
    {
        if (original.GetType() == typeof(List<T>))
        {
            return [.. items];
        }

        // The clone has the class and the fields of the original. Growing gives it storage of its own.
        List<T> copy = Copier.ShallowCopy(original);
        copy.Capacity++;
        copy.Clear();
        copy.AddRange(items);
        copy.Capacity = items.Length;
        return copy;
    }

    /// <summary>Copies a <see cref="Collection{T}"/> or an <see cref="ObservableCollection{T}"/>.</summary>
    public static Collection<T> OfCollection<T>(Collection<T> original, T[] items) =>
        original is ObservableCollection<T> ? new ObservableCollection<T>(items) : new Collection<T>([.. items]);

    /// <summary>Copies a set. The copy is also an <see cref="IReadOnlySet{T}"/>.</summary>
    public static ISet<T> OfSet<T>(IEnumerable<T> original, T[] items) =>
        original is HashSet<T> set ? OfHashSet(set, items) : KeyComparers.OfItems(original).ToSet(items);

    /// <summary>Copies a hash set, which may be of a subclass.</summary>
    public static HashSet<T> OfHashSet<T>(HashSet<T> original, T[] items)
    {
        if (original.GetType() == typeof(HashSet<T>))
        {
            return new HashSet<T>(items, original.Comparer);
        }

        // The clone has the class and the fields of the original. Growing gives it storage of its own.
        HashSet<T> copy = Copier.ShallowCopy(original);
        copy.EnsureCapacity(copy.Capacity + 1);
        copy.Clear();
        copy.UnionWith(items);
        copy.TrimExcess();
        return copy;
    }

    /// <summary>Copies a dictionary. The copy is also an <see cref="IReadOnlyDictionary{TKey, TValue}"/>.</summary>
    public static IDictionary<TKey, T> OfAnyDictionary<TKey, T>(
        IEnumerable<KeyValuePair<TKey, T>> original,
        KeyValuePair<TKey, T>[] entries
    )
        where TKey : notnull =>
        original switch
        {
            Dictionary<TKey, T> dictionary => OfDictionary(dictionary, entries),
            SortedList<TKey, T> sorted => JsonReaders.Filled(new SortedList<TKey, T>(entries.Length, sorted.Comparer), entries),
            OrderedDictionary<TKey, T> ordered => new OrderedDictionary<TKey, T>(entries, ordered.Comparer),
            ConcurrentDictionary<TKey, T> concurrent => new ConcurrentDictionary<TKey, T>(entries, concurrent.Comparer),
            _ => KeyComparers.OfKeys(original).ToDictionary(entries),
        };

    /// <summary>Copies a <see cref="Dictionary{TKey, TValue}"/>, which may be of a subclass.</summary>
    public static Dictionary<TKey, T> OfDictionary<TKey, T>(Dictionary<TKey, T> original, KeyValuePair<TKey, T>[] entries)
        where TKey : notnull
    {
        if (original.GetType() == typeof(Dictionary<TKey, T>))
        {
            return new Dictionary<TKey, T>(entries, original.Comparer);
        }

        // The clone has the class and the fields of the original. Growing gives it storage of its own.
        Dictionary<TKey, T> copy = Copier.ShallowCopy(original);
        copy.EnsureCapacity(copy.Capacity + 1);
        CachedViews<TKey, T>.Keys(copy) = null;
        CachedViews<TKey, T>.Values(copy) = null;
        copy.Clear();
        foreach ((TKey key, T value) in entries)
        {
            copy.Add(key, value);
        }

        copy.TrimExcess();
        return copy;
    }

    /// <summary>The fields in which a dictionary keeps its <c>Keys</c> and <c>Values</c>. A clone's would show the original.</summary>
    private static class CachedViews<TKey, T>
        where TKey : notnull
    {
        [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_keys")]
        public static extern ref Dictionary<TKey, T>.KeyCollection? Keys(Dictionary<TKey, T> dictionary);

        [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_values")]
        public static extern ref Dictionary<TKey, T>.ValueCollection? Values(Dictionary<TKey, T> dictionary);
    }
}
