namespace NodeSdk.Generators.Model;

/// <summary>JSON Schema's assertions. Numbers and values are JSON text, so that no digit is lost.</summary>
internal sealed record Constraints
{
    public static readonly Constraints None = new();

    public string? Minimum { get; init; }

    public string? Maximum { get; init; }

    public string? ExclusiveMinimum { get; init; }

    public string? ExclusiveMaximum { get; init; }

    public string? MultipleOf { get; init; }

    /// <summary>The characters of a string, or the items of a list.</summary>
    public int? MinLength { get; init; }

    public int? MaxLength { get; init; }

    public string? Pattern { get; init; }

    public string? Format { get; init; }

    public bool UniqueItems { get; init; }

    /// <summary>The only values allowed, where there are any. Null is among them if it is allowed.</summary>
    public EquatableArray<string> Allowed { get; init; }

    /// <summary>Whether <see cref="Allowed"/> lets null through, by listing it or by being empty.</summary>
    public bool AllowedIncludesNull => Allowed.Count == 0 || Allowed.Contains("null");
}
