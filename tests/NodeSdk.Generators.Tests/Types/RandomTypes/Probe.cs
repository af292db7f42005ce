using System.Globalization;

namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>What the random declarations and their nodes call.</summary>
public static class Probe
{
    public static CultureInfo Culture => CultureInfo.InvariantCulture;

    public static T As<T>(T value) => value;

    public static void Fill<T>(ICollection<T> collection, IEnumerable<T> items)
    {
        collection.Clear();
        foreach (T item in items)
        {
            collection.Add(item);
        }
    }

    /// <summary>Describes a value, and then changes all of it that its type lets a reader change.</summary>
    public static string Read<T>(T value)
    {
        string seen = FieldDump.Of(value);
        Mutator.Change(value, typeof(T));
        return seen;
    }
}

/// <summary>Tells the oracle that a member which is absent from JSON gets something other than null or zero.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
public sealed class HasOtherDefaultAttribute : Attribute;
