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

    public bool IsTuple { get; init; }

    /// <summary>Whether no value of it can be of a subclass.</summary>
    public bool IsSealed { get; init; }

    /// <summary>Its name as a snapshot records it.</summary>
    public string RecordedName { get; init; } = "";

    public bool HasBase { get; init; }

    /// <summary>The JSON names of all its other members, if it has extension data. Those that are only written are among them.</summary>
    public EquatableArray<string> DeclaredNames { get; init; }

    /// <summary>Whether it has a base type that a port could have.</summary>
    public bool HasPortableBase { get; init; }

    /// <summary>Whether it implements <c>IJsonOnDeserialized</c>.</summary>
    public bool HasCallback { get; init; }

    /// <summary>Whether the setter of any member has code.</summary>
    public bool HasSetterCode => Members.Any(member => member.HasSetterCode);

    /// <summary>The classes that it may be. A record that has them has no members of its own.</summary>
    public Polymorphism? Polymorphism { get; init; }

    public Accessor? PrivateConstructor { get; init; }

    public EquatableArray<IgnoredArgument> IgnoredArguments { get; init; }

    public LostState Lost { get; init; } = LostState.None;

    /// <summary>Tells a value whose hidden state is still that of a new one, and so is not lost. It is null if that cannot be told.</summary>
    public InitialState? InitialState { get; init; }

    public EquatableArray<UnsetMember> Unset { get; init; }

    /// <summary>The types of its members, or of its variants.</summary>
    public IEnumerable<TypeModel> Parts => Polymorphism?.Variants.Select(variant => variant.Type) ?? Members.Select(member => member.Type);

    /// <summary>Whether its public members alone restore it, with no help from an attribute.</summary>
    public bool IsPlain =>
        this is { IsTuple: false, Polymorphism: null, PrivateConstructor: null, Lost.AffectsOwnValues: false }
        && Members.All(member => member is { IsFilled: false, Getter: null, Setter: null });
}

/// <summary>A parameter of a record's constructor that JSON never gives, with the C# expression that is passed for it.</summary>
internal sealed record IgnoredArgument(int Position, string Value);
