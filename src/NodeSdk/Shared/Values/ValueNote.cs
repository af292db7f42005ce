namespace NodeSdk.Values;

/// <summary>
/// Says what the JSON of a value leaves out about the C# value that it was written from. With it, a port can restore that after a
/// resume, or can tell that rebuilding the value would lose something.
/// </summary>
internal sealed record ValueNote
{
    public static readonly ValueNote LocalTime = new() { HasLocalTime = true };

    /// <summary>The full names of the value's class and then of its base classes, with a space between them.</summary>
    public string? Classes { get; init; }

    /// <summary>Whether the object was written as one of its base classes, and so lacks members.</summary>
    public bool IsSliced { get; init; }

    /// <summary>Whether the state that the JSON leaves out was still that of a new object.</summary>
    public bool HasInitialState { get; init; }

    /// <summary>Whether the value is a local <see cref="DateTime"/>, or a dictionary with such keys.</summary>
    public bool HasLocalTime { get; init; }

    /// <summary>How a set or a dictionary compares its keys, if not by their default equality.</summary>
    public ComparerNote? Comparer { get; init; }

    public string? Class => Classes?.Split(' ')[0];

    public bool Includes(string className) => Classes is not null && Array.IndexOf(Classes.Split(' '), className) >= 0;
}
