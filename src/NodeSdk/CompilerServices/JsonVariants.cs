using System.ComponentModel;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Reads and writes the classes that <c>[JsonDerivedType]</c> names.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JsonVariants
{
    /// <summary>Puts a discriminator before the members of a record.</summary>
    public static NodeValue WithDiscriminator(string name, NodeValue discriminator, NodeValue record) =>
        NodeValue.FromMembers([new Member(name, discriminator), .. Array.FindAll(record.Members, member => member.Name != name)]);

    /// <summary>Returns an object without its discriminator, for the reader of the class that it names.</summary>
    public static NodeValue WithoutDiscriminator(NodeValue json, string name)
    {
        NodeValue record = json.Without(name);
        return json.Typed?.Note is { } note ? ValueNotes.Attach(record, note) : record;
    }

    /// <summary>Whether an object is of a class, and not of a subclass of it.</summary>
    public static bool IsExactly<T>(object value) => ValueNotes.ClassOf(value) == typeof(T);

    /// <summary>Reads one class of a polymorphic type.</summary>
    public static bool Read<TBase, TVariant>(NodeValue json, JsonReader<TVariant> read, out TBase value)
        where TVariant : TBase
    {
        bool isValid = read(json, out TVariant variant);
        value = variant;
        return isValid;
    }

    /// <summary>Creates the exception for an object whose class its polymorphic base type does not name.</summary>
    public static Exception UnknownSubclass(object value, string baseType) =>
        new ArgumentException($"The class {value.GetType().Name} is not one that [JsonDerivedType] names on {baseType}.");
}
