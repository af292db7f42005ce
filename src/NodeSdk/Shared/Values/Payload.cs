using System.Runtime.InteropServices;

namespace NodeSdk.Values;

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

    [FieldOffset(12)]
    public bool HasTypedValues;
}
