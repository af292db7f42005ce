namespace NodeSdk;

/// <summary>
/// A rule across the members of a parameter record, or of a record within one. It is checked after the members'
/// own constraints and, unlike <c>IValidatableObject</c>, which works too, it allocates nothing.
/// </summary>
public interface IRecordRule
{
    /// <summary>Returns a message that says what is wrong, or null if the record is valid.</summary>
    string? Check();
}
