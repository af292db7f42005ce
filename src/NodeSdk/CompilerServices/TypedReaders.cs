using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;
using NodeSdk.Running;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Takes a typed value out of a <see cref="NodeValue"/>, and refuses to rebuild one from JSON where that would lose state.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TypedReaders
{
    /// <summary>Gives the value, if it is one of exactly this type. A mutable one is copied.</summary>
    public static bool TryTake<T>(NodeValue json, [MaybeNullWhen(false)] out T value, string? tupleNames = null)
    {
        value = default;
        return json.Typed is TypedValue<T> typed && typed.TryTake(tupleNames, out value);
    }

    /// <summary>Gives the value, if it is an object of this class or a subclass. A mutable one is copied.</summary>
    public static bool TryTakeObject<T>(NodeValue json, [MaybeNullWhen(false)] out T value)
        where T : class
    {
        value = null;
        return json.Typed is TypedObject typed && typed.TryTakeAs(out value);
    }

    /// <summary>Whether the value is null. Unlike <see cref="NodeValue.IsNull"/>, it never calls a converter.</summary>
    public static bool IsNull(NodeValue json) => json.Tag == ValueTag.Null;

    /// <summary>Returns the full name of the class that a snapshot recorded for the value, or null if it recorded none.</summary>
    public static string? ClassOf(NodeValue json) => json.Typed?.Note?.Class;

    /// <summary>Throws if the JSON was written from a subclass of <paramref name="className"/>, or lacks that class's own members.</summary>
    public static void RequireExactClass(NodeValue json, string className)
    {
        if (json.Typed?.Note is { } note && note.Includes(className) && (note.IsSliced || note.Class != className))
        {
            throw new UnbindableException(
                $"It was a {ShortName(note.Class!)}, and its JSON does not say so. "
                    + "Name that class with [JsonDerivedType] on its base type, or give the base type a [NodeConverter]."
            );
        }
    }

    /// <summary>
    /// Throws if the JSON stands for an object that had state in a member that JSON leaves out. JSON that a person or a service wrote
    /// has no such state to lose, unless it tries to set that member.
    /// </summary>
    /// <param name="json">The JSON.</param>
    /// <param name="className">The full name of the object's class.</param>
    /// <param name="member">The member.</param>
    /// <param name="hasInitialState">Whether that state is as in a new object. Nothing is lost if it was so in the original too.</param>
    public static void RequireNoHiddenState(NodeValue json, string className, string member, bool hasInitialState)
    {
        bool triesToSetIt = Array.Exists(json.Members, given =>
            given.Name.Equals(member.TrimStart('_'), StringComparison.OrdinalIgnoreCase)
        );
        bool isRestored = hasInitialState && json.Typed?.Note is { HasInitialState: true };
        if (triesToSetIt || (ClassOf(json) == className && !isRestored))
        {
            throw Lost(ShortName(className), member);
        }
    }

    /// <summary>Throws if a member that nothing can set has another value in the rebuilt object than in the JSON.</summary>
    public static void RequireRestored(NodeValue json, string name, NodeValue rebuilt, string type, string member, bool isRequired)
    {
        if (json.TryGet(name, out NodeValue given) ? !RebuiltMembers.HaveSameJson(given, rebuilt) : isRequired)
        {
            throw Lost(type, member);
        }
    }

    /// <summary>
    /// Throws if a member that nothing can set held an object whose JSON lacks a part of its state, so that comparing the JSON proves
    /// nothing. That is any object that was written as its base class, and any of <paramref name="incompleteClasses"/>.
    /// </summary>
    public static void RequireComparable(NodeValue json, string name, string[] incompleteClasses, string type, string member)
    {
        if (ValueNotes.Any(json.Find(name), note => note.IsSliced || Array.IndexOf(incompleteClasses, note.Class) >= 0))
        {
            throw Lost(type, member);
        }
    }

    /// <summary>
    /// Throws if the JSON has a member that nothing can set or compare, unless that is null or an empty list both there and in the
    /// rebuilt object.
    /// </summary>
    public static void RequireEmpty<T>(NodeValue json, string name, T rebuilt, string type, string member)
    {
        if (!json.TryGet(name, out NodeValue given))
        {
            return;
        }

        bool isEmptyList = given.Kind == NodeValueKind.Array && given.Items.Length == 0;
        bool isRestored = given.IsNull ? rebuilt is null : isEmptyList && HasNoItems(rebuilt);
        if (!isRestored)
        {
            throw Lost(type, member);
        }
    }

    /// <summary>Replaces the content of a collection that has no setter, and returns how many items it then has.</summary>
    public static int Fill<T>(ICollection<T>? target, IEnumerable<T>? items, string type, string member)
    {
        T[] content = [.. items ?? []];
        if (target is null or { IsReadOnly: true })
        {
            if (target is null ? items is not null : !content.SequenceEqual(target))
            {
                throw Lost(type, member);
            }

            return content.Length;
        }

        // A JSON node must leave its parent before it can have another.
        (items as JsonObject)?.Clear();
        (items as JsonArray)?.Clear();
        return JsonReaders.Filled(target, content).Count;
    }

    /// <summary>Throws if a getter that is read again lacks the items that were added, because it had returned a copy.</summary>
    public static void RequireFilled<T>(int count, ICollection<T>? readAgain, string type, string member)
    {
        if ((readAgain?.Count ?? 0) != count)
        {
            throw Lost(type, member);
        }
    }

    /// <summary>Tells a value that it has been rebuilt. A struct is not boxed, so that what it does to itself lasts.</summary>
    public static void OnDeserialized<T>(ref T value)
        where T : System.Text.Json.Serialization.IJsonOnDeserialized => value.OnDeserialized();

    /// <summary>Creates the exception for a type that JSON cannot restore. <paramref name="member"/> is null if none is known.</summary>
    public static Exception Lost(string type, string? member) =>
        new UnbindableException(
            (member is null ? $"Nothing can create a {type} from its members. " : $"Nothing can set the member '{member}' of {type}. ")
                + "Run 'nodesdk explain NODE034' for the ways to restore such a type."
        );

    /// <summary>Whether a value is an empty collection. A default <c>ImmutableArray</c> is one, but cannot be enumerated.</summary>
    private static bool HasNoItems<T>(T value) =>
        value is System.Collections.IEnumerable items
        && (EqualityComparer<T>.Default.Equals(value, default) || !items.Cast<object>().Any());

    private static string ShortName(string className) => className[(className.LastIndexOf('.') + 1)..];
}
