using System.Collections.ObjectModel;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace NodeSdk.CompilerServices;

/// <summary>
/// Helps generated code to copy one mutable value. It remembers each object that it has copied, so that two references to one object
/// stay so, and a reference back to an owner leads to the owner's copy.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Copier
{
    private readonly Dictionary<object, object> _copies = new(ReferenceEqualityComparer.Instance);

    internal Copier() { }

    /// <summary>Whether an object was of a class that Entity Framework or a mocking library made at run time.</summary>
    internal bool HasMetProxy { get; private set; }

    /// <summary>Creates a collection that behaves like <paramref name="original"/>: an array, a set or a list.</summary>
    public static ICollection<T> ToCollection<T>(IEnumerable<T> original, T[] items) =>
        original switch
        {
            T[] => items,
            ISet<T> => ToSet(original, items),
            _ => new List<T>(items),
        };

    /// <summary>Creates a set with the comparer of <paramref name="original"/>.</summary>
    public static HashSet<T> ToSet<T>(IEnumerable<T> original, T[] items) => new(items, (original as HashSet<T>)?.Comparer);

    /// <summary>Creates a dictionary with the comparer of <paramref name="original"/>.</summary>
    public static Dictionary<TKey, T> ToDictionary<TKey, T>(IEnumerable<KeyValuePair<TKey, T>> original, KeyValuePair<TKey, T>[] items)
        where TKey : notnull => new(items, (original as Dictionary<TKey, T>)?.Comparer);

    /// <summary>Returns true if there is nothing left to copy: the value is null, or has been copied already.</summary>
    public bool TryFind<T>(T? original, [MaybeNull] out T copy)
        where T : class
    {
        copy = original is null ? null : _copies.GetValueOrDefault(original) as T;
        return original is null || copy is not null;
    }

    /// <summary>Copies an object's fields as they are, private ones and those of a subclass too.</summary>
    public T Clone<T>(T original)
        where T : class
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        HasMetProxy |= original.GetType() != typeof(T) && Snapshots.ClassNotes.ClassOf(original) != original.GetType();
        return Remember(original, (T)MemberwiseClone(original));
    }

    /// <summary>Records the copy of an object, and returns it.</summary>
    public T Remember<T>(T original, T copy)
        where T : class
    {
        _copies[original] = copy;
        return copy;
    }

    /// <summary>Returns the items of a collection, each copied with <paramref name="copyItem"/> unless that is null.</summary>
    public T[] Items<T>(IEnumerable<T> original, Func<T, Copier, T>? copyItem)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        T[] items = [.. original];
        for (int i = 0; copyItem is not null && i < items.Length; i++)
        {
            items[i] = copyItem(items[i], this);
        }

        return items;
    }

    /// <summary>Returns the entries of a dictionary, each value copied with <paramref name="copyValue"/> unless that is null.</summary>
    public KeyValuePair<TKey, T>[] Entries<TKey, T>(IEnumerable<KeyValuePair<TKey, T>> original, Func<T, Copier, T>? copyValue)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        KeyValuePair<TKey, T>[] entries = [.. original];
        for (int i = 0; copyValue is not null && i < entries.Length; i++)
        {
            entries[i] = new(entries[i].Key, copyValue(entries[i].Value, this));
        }

        return entries;
    }

    /// <summary>
    /// If <paramref name="view"/> is a collection that has been copied, or a read-only wrapper of one, gives the same view of the copy.
    /// </summary>
    public bool TryFindView<TView, TItem>(TView? view, [MaybeNull] out TView copy)
        where TView : class
    {
        if (TryFind(view, out copy))
        {
            return true;
        }

        if (view is ReadOnlyCollection<TItem> wrapper && TryFind<IList<TItem>>(Wrappers<TItem>.ItemsOf(wrapper), out IList<TItem>? items))
        {
            copy = new ReadOnlyCollection<TItem>(items!) as TView;
        }

        return copy is not null;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object MemberwiseClone(object original);

    private static class Wrappers<T>
    {
        /// <summary>Reads the protected property <c>Items</c>.</summary>
        [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Items")]
        public static extern IList<T> ItemsOf(ReadOnlyCollection<T> wrapper);
    }
}
