namespace NodeSdk;

/// <summary>An output that the run follows only if it is taken. <c>default</c> is not taken.</summary>
public readonly record struct Branch
{
    private Branch(bool isTaken) => IsTaken = isTaken;

    /// <summary>A branch that is taken. An edge from it carries <c>true</c>.</summary>
    public static Branch Taken => new(true);

    /// <summary>Whether the run follows this branch.</summary>
    public bool IsTaken { get; }

    /// <summary>Returns a branch that is taken, and carries <paramref name="value"/>.</summary>
    public static Branch<T> Take<T>(T value) => new(value);

    /// <summary>Takes the branch that the node's config calls <paramref name="name"/>, with <paramref name="value"/>.</summary>
    public static NamedBranch<T> Named<T>(string name, T value) => new(name ?? throw new ArgumentNullException(nameof(name)), value);
}

/// <summary>An output that carries a value only if it is taken. <c>default</c> is not taken.</summary>
/// <remarks>
/// There is no implicit conversion from <typeparamref name="T"/>: <c>test ? x : default</c> would then mean "taken, with zero".
/// </remarks>
public readonly record struct Branch<T>
{
    private readonly T _value;

    internal Branch(T value)
    {
        _value = value;
        IsTaken = true;
    }

    /// <summary>Whether the run follows this branch.</summary>
    public bool IsTaken { get; }

    /// <summary>What the branch carries.</summary>
    /// <exception cref="InvalidOperationException">It is not taken.</exception>
    public T Value
    {
        get
        {
            if (!IsTaken)
            {
                throw new InvalidOperationException("The branch is not taken. Check IsTaken first.");
            }

            return _value;
        }
    }

    /// <inheritdoc/>
    public override string ToString() => IsTaken ? $"{_value}" : "(not taken)";
}
