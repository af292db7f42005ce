namespace NodeSdk;

/// <summary>
/// One of the branches whose names come from a node's config: see <see cref="BranchesFromAttribute"/>.
/// <see cref="Branch.Named"/> takes one, and <c>default</c> takes none.
/// </summary>
public readonly record struct NamedBranch<T>
{
    private readonly T _value;

    internal NamedBranch(string name, T value) => (Name, _value) = (name, value);

    /// <summary>The branch that is taken, or null.</summary>
    public string? Name { get; }

    /// <summary>What the branch carries.</summary>
    /// <exception cref="InvalidOperationException">None is taken.</exception>
    public T Value => Name is not null ? _value : throw new InvalidOperationException("No branch is taken. Check Name first.");

    /// <inheritdoc/>
    public override string ToString() => Name is null ? "(not taken)" : $"{Name}: {_value}";
}
