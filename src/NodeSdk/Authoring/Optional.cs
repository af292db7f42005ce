using System.Diagnostics.CodeAnalysis;

namespace NodeSdk;

/// <summary>Creates <see cref="Optional{T}"/> values.</summary>
public static class Optional
{
    /// <summary>Returns an optional value that is present, even if <paramref name="value"/> is null.</summary>
    public static Optional<T> Of<T>(T value) => new(value);
}

/// <summary>A value that may be absent, which differs from null. <c>default</c> is absent.</summary>
/// <remarks>
/// There is no implicit conversion from <typeparamref name="T"/>: <c>test ? x : default</c> would then mean "present, and zero".
/// </remarks>
public readonly record struct Optional<T>
{
    private readonly T _value;

    internal Optional(T value)
    {
        _value = value;
        HasValue = true;
    }

    /// <summary>Whether the value is present.</summary>
    public bool HasValue { get; }

    /// <summary>The value.</summary>
    /// <exception cref="InvalidOperationException">It is absent.</exception>
    public T Value
    {
        get
        {
            if (!HasValue)
            {
                throw new InvalidOperationException("The optional value is absent. Check HasValue first.");
            }

            return _value;
        }
    }

    /// <summary>Returns the value, or <paramref name="fallback"/> if it is absent.</summary>
    public T GetValueOrDefault(T fallback) => HasValue ? _value : fallback;

    /// <summary>Gets the value, and returns whether it is present.</summary>
    public bool TryGetValue([MaybeNullWhen(false)] out T value)
    {
        value = _value;
        return HasValue;
    }

    /// <inheritdoc/>
    public override string ToString() => HasValue ? $"{_value}" : "(absent)";
}
