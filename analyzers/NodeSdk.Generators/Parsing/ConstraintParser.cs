using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Turns a member's attributes from DataAnnotations or JsonSchema.Net.Generation into constraints on its type.</summary>
internal sealed class ConstraintParser(ParseContext context, SourceMember member)
{
    private const string Annotations = "System.ComponentModel.DataAnnotations";
    private const string Generation = "Json.Schema.Generation";

    /// <summary>The attributes in those two namespaces that this parser skips: they limit no value, or another parser reads them.</summary>
    private static readonly string[] NotConstraints =
    [
        "Required",
        "DataType",
        "EnumDataType",
        "Default",
        "Description",
        "Title",
        "ReadOnly",
        "WriteOnly",
        "Id",
    ];

    public static bool IsRequired(SourceMember member) =>
        member.Has(Annotations + ".RequiredAttribute")
        || member.Has(Generation + ".RequiredAttribute")
        || member.Has(JsonAttributes.Required);

    /// <summary>
    /// Returns whether a record refuses unknown members, and reports any other validation attribute on the record itself.
    /// </summary>
    public static bool ParseRecordAttributes(ParseContext context, INamedTypeSymbol record)
    {
        const int Disallow = (int)System.Text.Json.Serialization.JsonUnmappedMemberHandling.Disallow;
        bool isClosed = record.FindAttribute(JsonAttributes.UnmappedMemberHandling).Positional(0) is Disallow;
        foreach (AttributeData attribute in record.SelfAndBaseTypes().SelectMany(owner => owner.GetAttributes()).Where(IsConstraint))
        {
            if (attribute.AttributeClass.Is(Generation + ".AdditionalPropertiesAttribute") && attribute.Positional(0) is bool allowed)
            {
                isClosed = !allowed;
            }
            else
            {
                const string Reason = "a schema has no keyword for it on a whole record";
                context.Report(Rules.UnsupportedValidation, attribute.Location(), attribute.ShortName(), Reason);
            }
        }

        return isClosed;
    }

    /// <summary>Returns the member's type with the constraints of its attributes.</summary>
    /// <param name="type">The member's type.</param>
    /// <param name="admitsNullAnyway">Whether null passes a list of allowed values that leaves it out, if the type allows null.</param>
    public TypeModel Apply(TypeModel type, bool admitsNullAnyway)
    {
        foreach (AttributeData attribute in member.Attributes.Where(IsConstraint))
        {
            // JsonSchema.Net.Generation's way to constrain the items of a collection.
            bool isForItems = attribute.Named("GenericParameter") is >= 0 && type.Kind != PortKind.Nullable;
            if (isForItems && type.Element is { } element)
            {
                type = type with { Element = Constrain(element, attribute, admitsNullAnyway: false) };
            }
            else
            {
                type = Constrain(type, attribute, admitsNullAnyway);
            }
        }

        CheckBounds(type.Underlying);
        if (type.Underlying.Element is { } item)
        {
            CheckBounds(item.Underlying);
        }

        return type;
    }

    private static bool IsConstraint(AttributeData attribute)
    {
        if (!attribute.AttributeClass.SelfAndBaseTypes().Any(IsValidationBase))
        {
            return false;
        }

        return LibraryOf(attribute) is null || !NotConstraints.Contains(attribute.ShortName()) || IsConditional(attribute);
    }

    private static bool IsValidationBase(INamedTypeSymbol type) =>
        type.Is(Annotations + ".ValidationAttribute") || type.Is(Generation + ".ConditionalAttribute");

    private static bool IsConditional(AttributeData attribute) => attribute.Named("ConditionGroup") is not null;

    private static string? LibraryOf(AttributeData attribute) =>
        attribute.AttributeClass!.ContainingNamespace.FullMetadataName() is (Annotations or Generation) and string library ? library : null;

    private void CheckBounds(TypeModel type)
    {
        if (Bounds.FindContradiction(type) is { } contradiction)
        {
            context.Fail(Rules.EmptyRange, member.Attributes.LastOrDefault(IsConstraint)?.Location(), member.Name, contradiction);
        }
    }

    private TypeModel Constrain(TypeModel type, AttributeData attribute, bool admitsNullAnyway)
    {
        var builder = new ConstraintBuilder(context, attribute, type, admitsNullAnyway);
        object? first = attribute.Positional(0);
        object? second = attribute.Positional(1);
        Constraints constraints = (LibraryOf(attribute), attribute.ShortName()) switch
        {
            _ when IsConditional(attribute) => builder.Unsupported("conditional constraints are not supported"),
            (Annotations, "Range") => builder.Range(),
            (Annotations, "MinLength") => builder.Length(first, null),
            (Annotations, "MaxLength") => builder.Length(null, first is -1 ? null : first),
            (Annotations, "Length") => builder.Length(first, second),
            (Annotations, "StringLength") => builder.Length(attribute.Named("MinimumLength"), first, ofItems: false),
            (Annotations, "RegularExpression") => builder.Pattern(first as string ?? "", isWhole: true),
            (Annotations, "EmailAddress") => builder.Format("email"),
            (Annotations, "Url") => builder.Url(),
            (Annotations, "Base64String") => builder.Pattern(ScalarType.Base64Pattern, isWhole: false),
            (Annotations, "AllowedValues") or (Generation, "Const") => builder.Allowed(),
            (Generation, "Minimum" or "ExclusiveMinimum") => builder.Bound(first, isLower: true, attribute.ShortName() != "Minimum"),
            (Generation, "Maximum" or "ExclusiveMaximum") => builder.Bound(first, isLower: false, attribute.ShortName() != "Maximum"),
            (Generation, "MultipleOf") => builder.MultipleOf(first),
            (Generation, "MinLength" or "MinItems") => builder.Length(first, null, ofItems: attribute.ShortName() == "MinItems"),
            (Generation, "MaxLength" or "MaxItems") => builder.Length(null, first, ofItems: attribute.ShortName() == "MaxItems"),
            (Generation, "Pattern") => builder.Pattern(first as string ?? "", isWhole: false),
            (Generation, "UniqueItems") => builder.UniqueItems(first is true),
            (Generation, "Nullable") when first is bool allowsNull && allowsNull == type.AllowsNull => type.Underlying.Constraints,
            (Generation, "Nullable") => builder.Unsupported("the member's C# type alone says whether null will do"),
            (null, _) => builder.Unsupported("its code is never run, and a schema cannot express it"),
            _ => builder.Unsupported("the supported schema keywords cannot express it"),
        };

        TypeModel constrained = type.Underlying with { Constraints = constraints };
        return type.Kind == PortKind.Nullable ? type with { Element = constrained } : constrained;
    }
}
