namespace NodeSdk.Generators.Model;

/// <summary>A named value of an enum. One that repeats an earlier one's number is read, but never written.</summary>
internal sealed record EnumMember(string Name, string JsonName, string? Label, bool IsSynonym)
{
    /// <summary>Its number, with the sign extended to 64 bits.</summary>
    public ulong Bits { get; init; }
}
