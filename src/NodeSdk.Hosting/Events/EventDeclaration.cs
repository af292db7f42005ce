using System.ComponentModel;
using NodeSdk.Schemas;

namespace NodeSdk.CompilerServices;

/// <summary>The base of the class that the generator emits to describe an application event.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class EventDeclaration : Declaration
{
    internal NodeValue Description => NodeValue.ParseTrusted(Metadata);

    internal string Name => field ??= Description["name"].GetString();

    internal Schema Schema => field ??= SchemaReader.ReadGenerated(Description["schema"]);

    internal abstract Type Type { get; }

    internal abstract NodeValue Write(object value);
}

/// <inheritdoc/>
/// <typeparam name="T">The record.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class EventDeclaration<T> : EventDeclaration
{
    internal override Type Type => typeof(T);

    /// <summary>Converts the record to JSON.</summary>
    public abstract NodeValue ToJson(T value);

    internal override NodeValue Write(object value) => ToJson((T)value);
}
