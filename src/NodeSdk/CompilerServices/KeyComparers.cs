using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.ComponentModel;
using NodeSdk.Running;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Finds out how a collection compares its keys, from the collection itself or from the note on its JSON.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class KeyComparers
{
    /// <summary>Returns how a set compares its items. Any other collection has the default comparer.</summary>
    public static KeyComparer<T> OfItems<T>(IEnumerable<T>? items) =>
        items switch
        {
            HashSet<T> set => Hashed(set.Comparer),
            SortedSet<T> set => Sorted(set.Comparer),
            ImmutableHashSet<T> set => Hashed(set.KeyComparer),
            ImmutableSortedSet<T> set => Sorted(set.KeyComparer),
            FrozenSet<T> set => Hashed(set.Comparer),
            ReadOnlySet<T> wrapper => OfItems(ReadOnlyWrappers.SetOf(wrapper)),
            IReadOnlySet<T> and IReadOnlySet<string> set => Guess<T>(set, set.Contains),
            ISet<T> and ISet<string> set => Guess<T>(set, set.Contains),
            _ => default,
        };

    /// <summary>Returns how a dictionary compares its keys.</summary>
    public static KeyComparer<TKey> OfKeys<TKey, T>(IEnumerable<KeyValuePair<TKey, T>>? entries)
        where TKey : notnull =>
        entries switch
        {
            Dictionary<TKey, T> dictionary => Hashed(dictionary.Comparer),
            SortedDictionary<TKey, T> dictionary => Sorted(dictionary.Comparer),
            SortedList<TKey, T> dictionary => Sorted(dictionary.Comparer),
            OrderedDictionary<TKey, T> dictionary => Hashed(dictionary.Comparer),
            ConcurrentDictionary<TKey, T> dictionary => Hashed(dictionary.Comparer),
            ImmutableDictionary<TKey, T> dictionary => Hashed(dictionary.KeyComparer),
            ImmutableSortedDictionary<TKey, T> dictionary => Sorted(dictionary.KeyComparer),
            FrozenDictionary<TKey, T> dictionary => Hashed(dictionary.Comparer),
            ReadOnlyDictionary<TKey, T> wrapper => OfKeys(ReadOnlyWrappers.DictionaryOf(wrapper)),
            IReadOnlyDictionary<string, T> dictionary => Guess<TKey>(dictionary.Keys, dictionary.ContainsKey),
            IDictionary<string, T> dictionary => Guess<TKey>(dictionary.Keys, dictionary.ContainsKey),
            _ => default,
        };

    /// <summary>Returns the comparer of the collection that some JSON was written from, or else the default one.</summary>
    /// <remarks>It throws if a snapshot names a comparer that cannot be restored.</remarks>
    public static KeyComparer<TKey> OfJson<TKey>(NodeValue json)
    {
        if (json.Typed?.Note?.Comparer is not { } note || note.KeyType != KeyComparer<TKey>.KeyType)
        {
            return default;
        }

        if (note is { Instance: null, Name: { } name })
        {
            return new KeyComparer<TKey>(ComparerNames.Find(name) ?? throw Lost("It", name), note.IsSorted);
        }

        return new KeyComparer<TKey>(note.Instance, note.IsSorted);
    }

    /// <summary>
    /// Takes the name of a comparer that cannot be restored off the JSON of a member, since the member's owner may supply it again.
    /// <see cref="KeyComparer{TKey}.RequireRestored(NodeValue, string, string, bool)"/> then checks that it has.
    /// </summary>
    public static NodeValue LeaveToOwner(NodeValue json)
    {
        if (FindStoredName(json) is not { } name || ComparerNames.Find(name) is not null)
        {
            return json;
        }

        return ValueNotes.Attach(json, json.Typed!.Note! with { Comparer = null });
    }

    /// <summary>Returns the name of the comparer that a snapshot recorded for a collection, or null if it recorded none.</summary>
    internal static string? FindStoredName(NodeValue json) =>
        json.Typed is NotedValue { Note.Comparer: { Instance: null } comparer } ? comparer.Name : null;

    internal static UnbindableException Lost(string subject, string comparer) =>
        new(
            $"{subject} compared its keys with {Wording.Quote(comparer)}, and the rebuilt collection cannot be given that comparer. "
                + "Make it a property with no setter, and create it with its comparer in its owner's constructor."
        );

    private static KeyComparer<T> Hashed<T>(IEqualityComparer<T> comparer)
    {
        bool isDefault = ReferenceEquals(comparer, EqualityComparer<T>.Default) || ReferenceEquals(comparer, StringComparer.Ordinal);
        return new KeyComparer<T>(isDefault ? null : comparer, isSorted: false);
    }

    private static KeyComparer<T> Sorted<T>(IComparer<T> comparer) =>
        new(ReferenceEquals(comparer, Comparer<T>.Default) ? null : comparer, isSorted: true);

    /// <summary>
    /// Tells whether a collection that does not show its comparer ignores case, as those of HTTP headers do. It looks up the first key
    /// that has letters in another case.
    /// </summary>
    private static KeyComparer<TKey> Guess<TKey>(IEnumerable<string> keys, Func<string, bool> contains)
    {
        foreach (string? key in keys)
        {
            string? upper = key?.ToUpperInvariant();
            string? otherCase = upper == key ? key?.ToLowerInvariant() : upper;
            if (otherCase is not null && otherCase != key)
            {
                bool ignoresCase = contains(otherCase) && !keys.Any(other => other == otherCase);
                return ignoresCase ? new KeyComparer<TKey>(StringComparer.OrdinalIgnoreCase, isSorted: false) : default;
            }
        }

        return default;
    }
}
