namespace NodeSdk.Schemas;

/// <summary>The values of <c>format</c> that are enforced. Any other is an annotation.</summary>
internal enum ValueFormat
{
    None,
    Email,
    Uri,
    Uuid,
    Date,
    Time,
    DateTime,

    /// <summary>A <c>TimeOnly</c>, which has no offset.</summary>
    LocalTime,

    /// <summary>A <c>DateTime</c>, which may have none.</summary>
    DateTimeWithOptionalOffset,

    // The range and precision of C#'s number types, named as in OpenAPI.
    Float,
    Double,
    Decimal,
    Int128,
    UInt128,
}
