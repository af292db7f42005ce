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

    /// <summary>A <see cref="TypedValue"/>, which may stand for any kind of JSON.</summary>
    Typed,

    // The rest occur only in a run's slots, never in a NodeValue.

    /// <summary>A typed C# value, in a holder that the next run uses again.</summary>
    Cell,

    /// <summary>A live edge with no value.</summary>
    Absent,

    /// <summary>An edge from a skipped or failed node, or from a branch not taken.</summary>
    Dead,
}
