namespace NodeSdk.Generators.Model;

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
