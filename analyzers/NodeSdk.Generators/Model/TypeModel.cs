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
}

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

/// <summary>A named value of an enum. One that repeats an earlier one's number is read, but never written.</summary>
internal sealed record EnumMember(string Name, string JsonName, string? Label, bool IsSynonym);

/// <summary>JSON Schema's assertions. Numbers and values are JSON text, so that no digit is lost.</summary>
internal sealed record Constraints
{
    public static readonly Constraints None = new();

    public string? Minimum { get; init; }

    public string? Maximum { get; init; }

    public string? ExclusiveMinimum { get; init; }

    public string? ExclusiveMaximum { get; init; }

    public string? MultipleOf { get; init; }

    /// <summary>The characters of a string, or the items of a list.</summary>
    public int? MinLength { get; init; }

    public int? MaxLength { get; init; }

    public string? Pattern { get; init; }

    public string? Format { get; init; }

    public bool UniqueItems { get; init; }

    /// <summary>The only values allowed, where there are any. Null is among them if it will do.</summary>
    public EquatableArray<string> Allowed { get; init; }
}
