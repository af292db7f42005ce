namespace NodeSdk.Generators.Model;

/// <summary>A port, or a member of a record within one.</summary>
/// <param name="Name">Its name in C#.</param>
/// <param name="PortName">Its name in JSON.</param>
/// <param name="Type">The type of its value, inside any wrapper.</param>
/// <param name="Wrapper">What the declared type wraps the value in.</param>
internal sealed record MemberModel(string Name, string PortName, TypeModel Type, Wrapper Wrapper)
{
    /// <summary>Its name without any <c>@</c>, to build other identifiers from.</summary>
    public string BareName => Name.TrimStart('@');

    /// <summary>Its type in generated code, with the wrapper.</summary>
    public string DeclaredType =>
        Wrapper switch
        {
            Wrapper.None => Type.Name,
            Wrapper.BareBranch => "Branch",
            Wrapper.Extras => Type.Name,
            _ => $"{Wrapper}<{Type.Name}>",
        };

    public bool IsConstructorParameter { get; init; }

    /// <summary>Whether an object initializer sets it. A <c>required</c> member may need that as well as the constructor.</summary>
    public bool IsInitialized { get; init; }

    /// <summary>Whether generated code can assign it by its name, after its record has been created.</summary>
    public bool IsAssignable { get; init; }

    /// <summary>Whether binding calls a setter for it that has code, which may change the value or another member.</summary>
    public bool HasSetterCode { get; init; }

    /// <summary>Whether it is a collection that is filled after the record has been created.</summary>
    public bool IsFilled { get; init; }

    /// <summary>The private setter of a collection that is filled, for when there is no collection to fill or there is to be none.</summary>
    public Accessor? FallbackSetter { get; init; }

    /// <summary>Whether a collection that is filled is declared as nullable. Otherwise null in JSON only empties it.</summary>
    public bool KeepsNull { get; init; }

    /// <summary>What reads it, if generated code cannot name it.</summary>
    public Accessor? Getter { get; init; }

    /// <summary>What sets it after the record has been created, if nothing else can.</summary>
    public Accessor? Setter { get; init; }

    /// <summary>Whether the accessors reach a field, and not a property.</summary>
    public bool IsField { get; init; }

    /// <summary>Whether it holds the members of the JSON that the record does not declare.</summary>
    public bool IsExtensionData { get; init; }

    public Omission Omission { get; init; }

    /// <summary>The C# that creates its record, if it may be left out only where a new record has the same value in it.</summary>
    public string? NewInstance { get; init; }

    public bool IsRequired { get; init; }

    public DefaultModel? Default { get; init; }

    public bool IsConnectable { get; init; }

    public bool IsConfigurable { get; init; }

    /// <summary>Whether it is a port of the node, and so has a slot and a place in the schema.</summary>
    public bool IsPort => Injected is null && !IsExtensionData && Wrapper is not (Wrapper.Extras or Wrapper.NamedBranch);

    /// <summary>The name of the internal parameter that fills it.</summary>
    public string? Injected { get; init; }

    public bool IsLiteral { get; init; }

    public bool SkipsWhenMissing { get; init; }

    public EquatableArray<string> SubgraphInputs { get; init; }

    /// <summary>The parameter that names the branches of a <see cref="Wrapper.NamedBranch"/>.</summary>
    public string? BranchesFrom { get; init; }

    public Hints Hints { get; init; } = new();
}

/// <summary>What a member's declared type wraps its value in.</summary>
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

/// <summary>When a member is left out of the JSON that is written.</summary>
internal enum Omission
{
    Never,
    WhenNull,
    WhenDefault,
    Always,
}
