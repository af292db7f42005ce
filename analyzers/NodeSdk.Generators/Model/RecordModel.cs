namespace NodeSdk.Generators.Model;

/// <summary>A class or struct whose members are ports, or make up the value of one.</summary>
/// <param name="Name">Its name in generated code.</param>
/// <param name="Key">Tells <c>Page&lt;string&gt;</c> from <c>Page&lt;string?&gt;</c>, which are one type at run time.</param>
/// <param name="SimpleName">Its name alone, to build identifiers from.</param>
/// <param name="IsValueType">Whether it is a struct.</param>
/// <param name="Members">The members: constructor parameters first, in their order.</param>
internal sealed record RecordModel(string Name, string Key, string SimpleName, bool IsValueType, EquatableArray<MemberModel> Members)
{
    public IEnumerable<MemberModel> Ports => Members.Where(member => member.IsPort);

    public string? Description { get; init; }

    /// <summary>Whether a member that it does not have is refused rather than ignored.</summary>
    public bool IsClosed { get; init; }

    public bool HasRule { get; init; }

    public bool IsValidatable { get; init; }
}
