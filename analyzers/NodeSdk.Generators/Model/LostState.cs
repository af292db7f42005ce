namespace NodeSdk.Generators.Model;

/// <summary>What would be lost if a record were rebuilt from its JSON.</summary>
internal sealed record LostState
{
    public static readonly LostState None = new();

    /// <summary>A member that the JSON has, but that nothing can set.</summary>
    public string? Unsettable { get; init; }

    /// <summary>A member that holds state, but that the JSON leaves out.</summary>
    public string? Hidden { get; init; }

    /// <summary>Whether generated code has no way to create the record.</summary>
    public bool HasNoConstructor { get; init; }

    /// <summary>Whether another generator seems to add all the record's members.</summary>
    public bool IsUnseen { get; init; }

    /// <summary>Whether no JSON at all can stand for a value of the record.</summary>
    public bool IsTotal { get; init; }

    /// <summary>A subclass that would come back as the record itself.</summary>
    public string? Subclass { get; init; }

    /// <summary>Whether something is lost of a value that is exactly of the record's type.</summary>
    public bool AffectsOwnValues => Unsettable is not null || Hidden is not null || IsTotal;
}

/// <summary>A member that is written but never set, and that a rebuilt record is therefore compared on.</summary>
/// <param name="Name">Its name in C#.</param>
/// <param name="JsonName">Its name in JSON.</param>
/// <param name="Type">Its type, or null if it cannot be written. The JSON must then have nothing for it.</param>
/// <param name="Getter">What reads it, if generated code cannot name it.</param>
internal sealed record UnsetMember(string Name, string JsonName, TypeModel? Type, Accessor? Getter);
