using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>What a value of one type holds, as far as copying it is concerned.</summary>
/// <param name="IsMutable">Whether the value can be changed in place, not counting what it holds.</param>
internal sealed record Layout(bool IsMutable)
{
    /// <summary>A value that is never copied: it is immutable, or is a service and not data.</summary>
    public static readonly Layout Shared = new(IsMutable: false);

    /// <summary>A mutable value that generated code has no way to copy.</summary>
    public static readonly Layout Uncopyable = new(IsMutable: true) { IsUncopyable = true };

    public bool IsUncopyable { get; private init; }

    /// <summary>The C# that copies <c>value</c>, in which <c>{0}</c> is the method that copies <see cref="Inner"/>.</summary>
    public string? Expression { get; init; }

    public CopiedCollection? Collection { get; init; }

    /// <summary>The type of a collection's items, or of what a wrapper holds.</summary>
    public ITypeSymbol? Inner { get; init; }

    public Part[] Fields { get; init; } = [];

    public INamedTypeSymbol[] Subclasses { get; init; } = [];

    /// <summary>The types whose mutability makes this one mutable too.</summary>
    public IEnumerable<ITypeSymbol> Parts =>
        ((ITypeSymbol?[])[Collection?.Key, Inner]).OfType<ITypeSymbol>().Concat(Fields.Select(part => part.Watched)).Concat(Subclasses);
}

/// <summary>One field of an object.</summary>
/// <param name="Name">Its name for people.</param>
/// <param name="Field">The field, or null if a reference assembly hides it.</param>
/// <param name="Watched">The type that decides whether the field must be copied: its own, or that of the items that it only reads.</param>
internal sealed record Part(string Name, IFieldSymbol? Field, ITypeSymbol Watched)
{
    public static Part Of(IFieldSymbol element) => new(element.Name, element, element.Type);
}
