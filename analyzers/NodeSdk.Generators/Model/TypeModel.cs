namespace NodeSdk.Generators.Model;

/// <summary>The type of a port or member, with the constraints on this use of it.</summary>
/// <param name="Kind">Which of the other properties apply.</param>
/// <param name="Name">Its name in generated code, with no nullable annotations.</param>
/// <param name="SimpleName">A short name to build identifiers from.</param>
/// <param name="IsValueType">Whether it is a struct.</param>
internal sealed record TypeModel(PortKind Kind, string Name, string SimpleName, bool IsValueType)
{
    public bool AllowsNull { get; init; }

    /// <summary>Whether a value can be changed in place, not counting what it contains.</summary>
    public bool IsMutable { get; init; }

    public ScalarType? Scalar { get; init; }

    public CollectionType? Collection { get; init; }

    /// <summary>The item of a list or set, the value of a dictionary, or what a <c>Nullable</c> wraps.</summary>
    public TypeModel? Element { get; init; }

    public EquatableArray<EnumMember> EnumMembers { get; init; }

    public string? RecordKey { get; init; }

    public Constraints Constraints { get; init; } = Constraints.None;

    /// <summary>The type with any <c>Nullable</c> taken off. Constraints are kept there.</summary>
    public TypeModel Underlying => Kind == PortKind.Nullable ? Element! : this;

    /// <summary>Identifies the type without its constraints. Uses with the same key share a reader and a writer.</summary>
    public string ShapeKey => Name + RecordKey + Element?.ShapeKey;

    public bool IsFloatingPoint => Name is "float" or "double";

    public bool IsImmutableArray => Kind == PortKind.List && IsValueType;

    /// <summary>Whether the type has values that JSON cannot hold: NaN, an unnamed enum value, or a default array.</summary>
    public bool HasValuesWithoutJson => IsFloatingPoint || Kind == PortKind.Enum || IsImmutableArray;
}

/// <summary>The kinds of type that a port or a member can have.</summary>
internal enum PortKind
{
    Scalar,
    Enum,
    Nullable,
    List,
    Set,
    Dictionary,
    Record,
}
