using System.Runtime.InteropServices;

namespace NodeSdk.Values;

/// <summary>How a value is stored.</summary>
internal enum ValueTag : byte
{
    Null,
    Boolean,
    Int64,
    Double,
    Decimal,

    /// <summary>A number that no built-in type holds exactly, kept as it was written.</summary>
    NumberText,
    String,
    Array,
    Object,

    // The rest occur only in a run's slots, never in a NodeValue.

    /// <summary>A typed C# value.</summary>
    Cell,

    /// <summary>A live edge with no value.</summary>
    Absent,

    /// <summary>An edge from a skipped or failed node, or from a branch not taken.</summary>
    Dead,
}

/// <summary>The unboxed part of a value. Its <see cref="ValueTag"/> says which fields are set.</summary>
[StructLayout(LayoutKind.Explicit)]
internal struct Payload
{
    /// <summary>An integer, or a boolean as 0 or 1.</summary>
    [FieldOffset(0)]
    public long Int64;

    [FieldOffset(0)]
    public double Double;

    [FieldOffset(0)]
    public decimal Decimal;

    // Arrays and objects record their extent when they are made, so that limits are checked without a walk.
    [FieldOffset(0)]
    public long Size;

    [FieldOffset(8)]
    public int Depth;
}
