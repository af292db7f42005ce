using System.Text.Json.Serialization;

namespace NodeSdk.Generators.Model;

/// <summary>The classes that a type with <c>[JsonDerivedType]</c> may be.</summary>
/// <param name="Discriminator">The name of the JSON member that tells them apart.</param>
/// <param name="Variants">The classes, each before those that it derives from. A concrete base type is the last.</param>
internal sealed record Polymorphism(string Discriminator, EquatableArray<Variant> Variants)
{
    public JsonUnknownDerivedTypeHandling UnknownClasses { get; init; }

    /// <summary>Whether an unknown value of the discriminator is read as the base type.</summary>
    public bool IgnoresUnknownDiscriminators { get; init; }

    public Variant? Base => Variants.FirstOrDefault(variant => variant.IsBase);
}

/// <summary>One class of a polymorphic type.</summary>
/// <param name="Type">The class, as a plain record.</param>
/// <param name="Discriminator">Its value of the discriminator as JSON, or null if it has none.</param>
/// <param name="IsBase">Whether it is the polymorphic type itself.</param>
internal sealed record Variant(TypeModel Type, string? Discriminator, bool IsBase);
