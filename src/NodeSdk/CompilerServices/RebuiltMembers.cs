using System.Collections;
using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>Compares a value that has been rebuilt with its JSON, where the type's own code may have made the two differ.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RebuiltMembers
{
    /// <summary>Whether a member of a rebuilt object has another value than the JSON gives it, as when a setter has changed it.</summary>
    /// <param name="json">The JSON of the object.</param>
    /// <param name="name">The member's name there.</param>
    /// <param name="rebuilt">The member's value in the rebuilt object.</param>
    /// <param name="read">Reads the member.</param>
    /// <param name="write">Writes the member.</param>
    /// <param name="given">The value that the JSON gives it.</param>
    public static bool Differs<T>(NodeValue json, string name, T rebuilt, JsonReader<T> read, Func<T, NodeValue> write, out T given)
    {
        given = default!;
        return json.TryGet(name, out NodeValue member)
            && read(KeyComparers.LeaveToOwner(member), out given)
            && !HaveSameJson(write(given), write(rebuilt));
    }

    /// <summary>Replaces a rebuilt struct with its default value, which no constructor gives, if only that matches the JSON.</summary>
    public static void PreferDefault<T>(NodeValue json, ref T value, Func<T, NodeValue> write)
        where T : struct
    {
        if (!Matches(json, value, write) && Matches(json, default, write))
        {
            value = default;
        }
    }

    /// <summary>Whether two fields have equal values, or are arrays or standard collections with equal items.</summary>
    public static bool AreSame(object? left, object? right)
    {
        if (Equals(left, right))
        {
            return true;
        }

        return left is IEnumerable first and not ValueType
            && right is IEnumerable second
            && left.GetType() == right.GetType()
            && left.GetType().Namespace is "System" or "System.Collections.Generic"
            && first.Cast<object?>().SequenceEqual(second.Cast<object?>());
    }

    /// <summary>Whether two values are equal as JSON. A member that was never set may have none, as a default struct may not.</summary>
    internal static bool HaveSameJson(NodeValue given, NodeValue rebuilt)
    {
        try
        {
            return given == rebuilt;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private static bool Matches<T>(NodeValue json, T value, Func<T, NodeValue> write)
    {
        try
        {
            return Array.TrueForAll(write(value).Members, member => json.TryGet(member.Name, out NodeValue given) && given == member.Value);
        }
        catch (Exception)
        {
            // A getter may refuse a default value. The JSON was then not written from one.
            return false;
        }
    }
}
