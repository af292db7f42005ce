using System.Text.Json.Serialization;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads <c>[JsonPolymorphic]</c> and <c>[JsonDerivedType]</c>.</summary>
internal sealed class PolymorphismParser(PortsParser ports, INamedTypeSymbol type)
{
    public static bool IsPolymorphic(ITypeSymbol type) => type.FindAttribute(JsonAttributes.DerivedType) is not null;

    public Polymorphism Parse()
    {
        List<(INamedTypeSymbol Class, string? Discriminator)> classes = [];
        foreach (
            AttributeData attribute in type.GetAttributes().Where(attribute => attribute.AttributeClass.Is(JsonAttributes.DerivedType))
        )
        {
            string? discriminator = attribute.Positional(1) is { } value ? Literals.ToJson(value, null)?.ToJsonString() : null;
            if (attribute.Positional(0) is not INamedTypeSymbol { IsAbstract: false } derived)
            {
                continue;
            }

            bool isRepeat = classes.Exists(other =>
                IsSame(other.Class, derived) || (discriminator is not null && other.Discriminator == discriminator)
            );
            if ((isRepeat ? "it repeats a class or a discriminator." : FindFault(derived)) is { } fault)
            {
                ports.Context.Report(Rules.IgnoredJsonAttribute, attribute.Location(), attribute.ShortName(), type.Name, fault);
                continue;
            }

            classes.Add((derived, discriminator));
        }

        if (!type.IsAbstract && !classes.Exists(other => IsSame(other.Class, type)))
        {
            classes.Add((type, null));
        }

        IEnumerable<Variant> variants = classes
            .OrderByDescending(one => one.Class.SelfAndBaseTypes().Count())
            .Select(one => new Variant(ports.IncludeRecord(one.Class, isVariant: true), one.Discriminator, IsSame(one.Class, type)));
        AttributeData? options = type.FindAttribute(JsonAttributes.Polymorphic);
        return new Polymorphism(options.Named("TypeDiscriminatorPropertyName") as string ?? "$type", [.. variants])
        {
            UnknownClasses = (JsonUnknownDerivedTypeHandling)(options.Named("UnknownDerivedTypeHandling") as int? ?? 0),
            IgnoresUnknownDiscriminators = options.Named("IgnoreUnrecognizedTypeDiscriminators") is true,
        };
    }

    private static bool IsSame(ISymbol left, ISymbol right) => SymbolEqualityComparer.Default.Equals(left, right);

    private string? FindFault(INamedTypeSymbol derived)
    {
        if (IsSame(derived, type))
        {
            return null;
        }

        if (!Subclasses.IsDerived(derived, type) || !TypeParser.CanBeRecord(derived) || ports.FindFault(derived) is not null)
        {
            return $"'{derived.ShortName()}' is not an accessible record or class that derives from it.";
        }

        // A concrete base type is of use without a subclass that cannot be a port's type. An abstract one reports what is wrong there.
        bool isUsable = type.IsAbstract || ports.Succeeds(derived, ports.Direction, trial => trial.IncludeRecord(derived, isVariant: true));
        return isUsable ? null : $"'{derived.ShortName()}' has a member that a port cannot have.";
    }
}
