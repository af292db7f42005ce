namespace NodeSdk.Generators.Model;

/// <summary>What a node's attributes and comments say about it.</summary>
internal sealed record NodeMetadata(string Id, string Version, string Category, string Label, string Icon, string Color)
{
    public string? Description { get; init; }

    public EquatableArray<string> Tags { get; init; }

    public EquatableArray<string> Aliases { get; init; }

    public string? DocsUrl { get; init; }

    public string? Shape { get; init; }

    public EquatableArray<string> SupportedShapes { get; init; }

    public bool IsUnsafeToRepeat { get; init; }

    public bool IsPure { get; init; }

    public bool NeverRuns { get; init; }

    public bool IsDeprecated { get; init; }

    public string? DeprecationMessage { get; init; }
}
