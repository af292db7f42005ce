using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads an attribute's arguments, and finds where each was written.</summary>
internal static class AttributeArguments
{
    public static object? Positional(this AttributeData? attribute, int index) =>
        attribute?.ConstructorArguments.ElementAtOrDefault(index) is { Kind: not TypedConstantKind.Array } argument ? argument.Value : null;

    public static object? Named(this AttributeData? attribute, string name) =>
        attribute?.NamedArguments.FirstOrDefault(pair => pair.Key == name).Value is { Kind: not TypedConstantKind.Array } argument
            ? argument.Value
            : null;

    /// <summary>A property's value if it is set, or else that of the constructor's parameter of the same name.</summary>
    public static TypedConstant? Argument(this AttributeData attribute, string name)
    {
        foreach (KeyValuePair<string, TypedConstant> named in attribute.NamedArguments)
        {
            if (named.Key == name)
            {
                return named.Value;
            }
        }

        int index = attribute.ParameterIndex(name);
        return index >= 0 && index < attribute.ConstructorArguments.Length ? attribute.ConstructorArguments[index] : null;
    }

    public static string? Text(this AttributeData attribute, string name) =>
        attribute.Argument(name) is { Kind: TypedConstantKind.Primitive } text ? text.Value as string : null;

    public static string[] Texts(this AttributeData attribute, string name) =>
        attribute.Argument(name) is { Kind: TypedConstantKind.Array, IsNull: false } array
            ? [.. array.Values.Select(item => item.Value as string ?? "")]
            : [];

    /// <summary>Whether the compiler could not make sense of it, and says so itself.</summary>
    public static bool HasErrors(this AttributeData attribute) =>
        attribute.AttributeConstructor is null
        || attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(pair => pair.Value)).Any(HasErrors);

    public static string ShortName(this AttributeData attribute) =>
        attribute.AttributeClass!.Name is var name && name.EndsWith("Attribute", StringComparison.Ordinal)
            ? name[..^"Attribute".Length]
            : name;

    public static Location? Location(this AttributeData attribute) => attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation();

    /// <summary>Where an argument stands, or one item of it; failing that, the attribute.</summary>
    public static Location? Location(this AttributeData attribute, string name, int item = -1)
    {
        if (attribute.ApplicationSyntaxReference?.GetSyntax() is not AttributeSyntax { ArgumentList.Arguments: var arguments })
        {
            return attribute.Location();
        }

        int index = attribute.ParameterIndex(name);
        AttributeArgumentSyntax? argument = arguments.FirstOrDefault(a => a.NameEquals?.Name.Identifier.ValueText == name)
            ?? arguments.FirstOrDefault(a => name.Equals(a.NameColon?.Name.Identifier.ValueText, StringComparison.OrdinalIgnoreCase));
        ExpressionSyntax? expression = (argument ?? arguments.Where(a => a.NameEquals is null).ElementAtOrDefault(index))?.Expression;
        SyntaxNode? place =
            item < 0
                ? expression
                : expression switch
                {
                    CollectionExpressionSyntax collection => collection.Elements.ElementAtOrDefault(item),
                    ImplicitArrayCreationExpressionSyntax array => array.Initializer.Expressions.ElementAtOrDefault(item),
                    ArrayCreationExpressionSyntax array => array.Initializer?.Expressions.ElementAtOrDefault(item),
                    _ => argument is null ? arguments.ElementAtOrDefault(index + item)?.Expression : expression,
                };
        return place?.GetLocation() ?? attribute.Location();
    }

    private static bool HasErrors(TypedConstant argument) =>
        argument.Kind == TypedConstantKind.Error
        || (argument is { Kind: TypedConstantKind.Array, IsNull: false } && argument.Values.Any(HasErrors));

    private static int ParameterIndex(this AttributeData attribute, string name) =>
        attribute
            .AttributeConstructor?.Parameters.FirstOrDefault(parameter => name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase))
            ?.Ordinal
        ?? -1;
}
