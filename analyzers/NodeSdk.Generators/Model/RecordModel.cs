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

/// <summary>A port, or a member of a record within one.</summary>
/// <param name="Name">Its name in C#.</param>
/// <param name="PortName">Its name in JSON.</param>
/// <param name="Type">The type of its value, inside any wrapper.</param>
/// <param name="Wrapper">What the declared type wraps the value in.</param>
internal sealed record MemberModel(string Name, string PortName, TypeModel Type, Wrapper Wrapper)
{
    /// <summary>Its type in generated code, with the wrapper.</summary>
    public string DeclaredType =>
        Wrapper switch
        {
            Wrapper.None => Type.Name,
            Wrapper.BareBranch => "Branch",
            _ => $"{Wrapper}<{Type.Name}>",
        };

    public bool IsConstructorParameter { get; init; }

    /// <summary>Whether an object initializer sets it. A <c>required</c> member may need that as well as the constructor.</summary>
    public bool IsInitialized { get; init; }

    public bool IsRequired { get; init; }

    public DefaultModel? Default { get; init; }

    public bool IsConnectable { get; init; }

    public bool IsConfigurable { get; init; }

    /// <summary>Whether it is a port of the node, and so has a slot and a place in the schema.</summary>
    public bool IsPort => Injected is null && Wrapper is not (Wrapper.Extras or Wrapper.NamedBranch);

    /// <summary>The name of the internal parameter that fills it.</summary>
    public string? Injected { get; init; }

    public bool IsLiteral { get; init; }

    public bool SkipsWhenMissing { get; init; }

    public EquatableArray<string> SubgraphInputs { get; init; }

    /// <summary>The parameter that names the branches of a <see cref="Wrapper.NamedBranch"/>.</summary>
    public string? BranchesFrom { get; init; }

    public Hints Hints { get; init; } = new();
}

internal enum Wrapper
{
    None,
    Optional,
    Branch,

    /// <summary>A <c>Branch</c> with no value of its own.</summary>
    BareBranch,
    NamedBranch,

    /// <summary>The <c>ParameterBag</c> of extra parameters.</summary>
    Extras,
}

/// <summary>
/// What a member takes when it is absent. With no <paramref name="Expression"/> it is read from <paramref name="Json"/>,
/// and with neither it is copied from a fresh instance of the record, whose initializer is run for it.
/// </summary>
internal sealed record DefaultModel(string? Json, string? Expression)
{
    public static readonly DefaultModel FromInstance = new(null, null);
}

/// <summary>What is said about a member for people and editors.</summary>
internal sealed record Hints
{
    public string? Description { get; init; }

    public string? Label { get; init; }

    public string? Placeholder { get; init; }

    public string? Help { get; init; }

    public string? Section { get; init; }

    public string? Color { get; init; }

    public bool IsMultiline { get; init; }

    public bool IsSecret { get; init; }

    public bool IsPrimary { get; init; }

    public bool IsDeprecated { get; init; }
}
