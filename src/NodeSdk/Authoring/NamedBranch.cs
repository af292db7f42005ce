namespace NodeSdk;

/// <summary>
/// One of the branches whose names come from a node's config: see <see cref="BranchesFromAttribute"/>.
/// <see cref="Branch.Named"/> takes one, and <c>default</c> takes none.
/// </summary>
public readonly record struct NamedBranch<T>
{
    private readonly T _value;

    internal NamedBranch(string name, T value)
    {
        Name = name;
        _value = value;
    }

    /// <summary>The name of the branch that is taken, or null if none is.</summary>
    public string? Name { get; }

    /// <summary>What the branch carries.</summary>
    /// <exception cref="InvalidOperationException">None is taken.</exception>
    public T Value
    {
        get
        {
            if (Name is null)
            {
                throw new InvalidOperationException("No branch is taken. Check Name first.");
            }

            return _value;
        }
    }

    /// <inheritdoc/>
    public override string ToString() => Name is null ? "(not taken)" : $"{Name}: {_value}";
}
