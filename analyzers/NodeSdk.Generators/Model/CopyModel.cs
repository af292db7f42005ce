namespace NodeSdk.Generators.Model;

/// <summary>How to copy the values of one mutable type. Copies refer to each other by the names of their types.</summary>
internal abstract record CopyModel
{
    public required string TypeName { get; init; }

    public required string SimpleName { get; init; }

    public required bool IsValueType { get; init; }

    /// <summary>The fields that the copy must be given anew.</summary>
    public EquatableArray<FieldCopy> Fields { get; init; }

    /// <summary>The fields of its events, which the copy starts without.</summary>
    public EquatableArray<Accessor> Events { get; init; }

    /// <summary>The subclasses that have copies of their own, each before those that it derives from.</summary>
    public EquatableArray<string> Subclasses { get; init; }
}

/// <summary>Copies an object or a struct field by field.</summary>
/// <param name="OnlySubclasses">Whether any other object is left as it is: the type is abstract, or is immutable by itself.</param>
internal sealed record ObjectCopy(bool OnlySubclasses) : CopyModel;

/// <summary>A field to copy. With no <paramref name="Accessor"/>, it is assigned by its name.</summary>
internal sealed record FieldCopy(string Name, Accessor? Accessor, string TypeName)
{
    /// <summary>The type of its items, if it is a read-only collection that may be a view of another field.</summary>
    public string? ViewItem { get; init; }

    /// <summary>Whether its type has a copy. A view of immutable items has none.</summary>
    public bool HasCopy { get; init; } = true;
}

/// <summary>Copies a collection.</summary>
/// <param name="Construction">The C# that makes the copy from <c>value</c> and <c>items</c>, an array of items or of entries.</param>
/// <param name="Element">The type of the items or values, if they must be copied too.</param>
/// <param name="IsDictionary">Whether the items are entries.</param>
internal sealed record CollectionCopy(string Construction, string? Element, bool IsDictionary) : CopyModel
{
    /// <summary>The type of a dictionary's keys, if they must be copied too.</summary>
    public string? Key { get; init; }
}

/// <summary>Copies a value with one C# expression, in which <c>{0}</c> is the method that copies <paramref name="Inner"/>.</summary>
internal sealed record ExpressionCopy(string Expression, string? Inner = null) : CopyModel;

/// <summary>Copies a value by writing it with its converter and reading it back.</summary>
internal sealed record ConverterCopy(ConverterForm Converter) : CopyModel;
