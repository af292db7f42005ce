using System.Text.Json.Serialization;
using NodeSdk.Schemas;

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

    /// <summary>The name by which its <see cref="CopyModel"/> is found, or null if its values are never copied.</summary>
    public string? CopyKey { get; init; }

    /// <summary>Whether the value of a port is turned into JSON at once, because that is the only way to copy it.</summary>
    public bool TravelsAsJson { get; init; }

    public ScalarType? Scalar { get; init; }

    public CollectionType? Collection { get; init; }

    /// <summary>The item of a list or set, the value of a dictionary, or what a <c>Nullable</c> or a value object wraps.</summary>
    public TypeModel? Element { get; init; }

    /// <summary>The key of a dictionary, unless that is a string.</summary>
    public TypeModel? Key { get; init; }

    public CustomForm? Form { get; init; }

    public JsonNumberHandling NumberHandling { get; init; }

    public bool IsFlags { get; init; }

    /// <summary>Whether it is a tuple, or has one among its type arguments.</summary>
    public bool HasTuples { get; init; }

    public EquatableArray<EnumMember> EnumMembers { get; init; }

    public string? RecordKey { get; init; }

    public Constraints Constraints { get; init; } = Constraints.None;

    /// <summary>The type with any <c>Nullable</c> taken off. Constraints are kept there.</summary>
    public TypeModel Underlying => Kind == PortKind.Nullable ? Element! : this;

    /// <summary>The type without what only one use of it says. Uses with the same shape share a reader and a writer.</summary>
    public TypeModel Shape =>
        this with
        {
            Constraints = Constraints.None,
            AllowsNull = false,
            TravelsAsJson = false,
            Element = Element?.Shape,
        };

    /// <summary>Whether its JSON is other than that of the built-in type with its name.</summary>
    public bool IsCustomized => Form is not null || NumberHandling != JsonNumberHandling.Strict || Element is { IsCustomized: true };

    /// <summary>Whether a slot holds it as it is, with no cell and no conversion.</summary>
    public bool FitsSlot => Scalar is { FitsSlot: true } && !IsCustomized;

    /// <summary>Whether its values travel typed inside a <c>NodeValue</c>. The others are JSON already, or are cheap to write and read.</summary>
    public bool KeepsIdentity =>
        Kind switch
        {
            PortKind.Scalar => Scalar == ScalarType.Bytes,
            PortKind.Enum or PortKind.Nullable => false,
            PortKind.Record or PortKind.Custom => true,
            _ => Element!.Name != "NodeValue" || Collection!.IsCustom,
        };

    /// <summary>Whether it is one of the types that a plain form is made of, leaving aside the types within it.</summary>
    public bool IsPlain =>
        !IsFlags && Key is null && Collection is not { IsCustom: true } && Scalar is not { IsMutable: true, Json: not JsonTypes.String };

    public bool IsFloatingPoint => Scalar?.Name is "float" or "double";

    /// <summary>Whether NaN and the infinities are written as strings.</summary>
    public bool AllowsNamedNumbers => IsFloatingPoint && NumberHandling.HasFlag(JsonNumberHandling.AllowNamedFloatingPointLiterals);

    /// <summary>Whether a number may be given as a string. One that is written so is always read so too.</summary>
    public bool ReadsQuotedNumbers =>
        (NumberHandling & (JsonNumberHandling.AllowReadingFromString | JsonNumberHandling.WriteAsString)) != 0;

    /// <summary>The name of the type that a set or a dictionary compares.</summary>
    public string KeyName => Kind == PortKind.Dictionary ? Key?.Name ?? "string" : Element!.Name;

    public bool IsImmutableArray => Kind == PortKind.List && IsValueType;

    /// <summary>Whether the type has values that JSON cannot hold: NaN, an unnamed enum value, or a default array.</summary>
    public bool HasValuesWithoutJson => (IsFloatingPoint && !AllowsNamedNumbers) || Kind == PortKind.Enum || IsImmutableArray;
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

    /// <summary>A type with a <see cref="CustomForm"/>.</summary>
    Custom,
}
