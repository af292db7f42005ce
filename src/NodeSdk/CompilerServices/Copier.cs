using System.Collections.ObjectModel;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using NodeSdk.Running;
using NodeSdk.Snapshots;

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
        HasMetProxy |= original.GetType() != typeof(T) && ValueNotes.ClassOf(original) != original.GetType();
        return Remember(original, ShallowCopy(original));
    }

    /// <summary>Records the copy of an object, and returns it. If one of its own items has led to a copy already, that is returned.</summary>
    public T Remember<T>(T original, T copy)
        where T : class
    {
        if (TryFind<T>(original, out T? earlier))
        {
            return earlier!;
        }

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

    /// <summary>Returns the entries of a dictionary. Each key and each value is copied with its function, unless that is null.</summary>
    public KeyValuePair<TKey, T>[] Entries<TKey, T>(
        IEnumerable<KeyValuePair<TKey, T>> original,
        Func<TKey, Copier, TKey>? copyKey,
        Func<T, Copier, T>? copyValue
    )
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        KeyValuePair<TKey, T>[] entries = [.. original];
        for (int i = 0; i < entries.Length; i++)
        {
            (TKey key, T value) = entries[i];
            entries[i] = new(copyKey is null ? key : copyKey(key, this), copyValue is null ? value : copyValue(value, this));
        }

        return entries;
    }

    /// <summary>
    /// Copies a value that is declared as <see cref="object"/>, if it is a JSON node, an array, or one of the usual lists and
    /// dictionaries. No other class can be copied without reflection, so it is shared.
    /// </summary>
    public object? Untyped(object? value)
    {
        if (TryFind<object>(value, out object? known))
        {
            return known;
        }

        Func<object?, Copier, object?> copyItem = static (item, copier) => copier.Untyped(item);
        object? copy = value switch
        {
            JsonNode node => node.DeepClone(),
            object?[] array when array.GetType() == typeof(object[]) => Items(array, copyItem),
            Array array => array.Clone(),
            List<object?> list => CollectionCopies.OfList(list, Items(list, copyItem)),
            List<string> list => CollectionCopies.OfList(list, [.. list]),
            List<int> list => CollectionCopies.OfList(list, [.. list]),
            Dictionary<string, string> texts => CollectionCopies.OfDictionary(texts, [.. texts]),
            Dictionary<string, object?> members => CollectionCopies.OfDictionary(members, Entries(members, copyKey: null, copyItem)),
            _ => null,
        };
        return copy is null ? value : Remember(value!, copy);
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

        if (view is ReadOnlyCollection<TItem> wrapper && TryFind<IList<TItem>>(ReadOnlyWrappers.ListOf(wrapper), out IList<TItem>? items))
        {
            copy = new ReadOnlyCollection<TItem>(items!) as TView;
        }

        return copy is not null;
    }

    internal static T ShallowCopy<T>(T original)
        where T : class => (T)MemberwiseClone(original);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object MemberwiseClone(object original);
}
