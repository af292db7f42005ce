namespace NodeSdk.Generators.Parsing;

/// <summary>What a <see cref="PortsParser"/> is parsing for.</summary>
internal enum ParseMode
{
    /// <summary>To generate code.</summary>
    Real,

    /// <summary>To learn whether something can be parsed at all, before it is made a part of the model.</summary>
    Trial,

    /// <summary>To learn what a type would be with no converter anywhere in it.</summary>
    PlainForm,
}
