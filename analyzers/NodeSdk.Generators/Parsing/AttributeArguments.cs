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

    /// <summary>Returns a property's value if it is set, or else that of the constructor's parameter of the same name.</summary>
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

    /// <summary>Whether the attribute has an error that the compiler reports itself.</summary>
    public static bool HasErrors(this AttributeData attribute) =>
        attribute.AttributeConstructor is null
        || attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(pair => pair.Value)).Any(HasErrors);

    public static string ShortName(this AttributeData attribute)
    {
        string name = attribute.AttributeClass!.Name;
        return name.EndsWith("Attribute", StringComparison.Ordinal) ? name[..^"Attribute".Length] : name;
    }

    public static Location? Location(this AttributeData attribute) => attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation();

    /// <summary>Returns the location of an argument, or of one item of it. Failing that, it returns the attribute's.</summary>
    public static Location? Location(this AttributeData attribute, string name, int item = -1)
    {
        if (attribute.ApplicationSyntaxReference?.GetSyntax() is not AttributeSyntax { ArgumentList.Arguments: var arguments })
        {
            return attribute.Location();
        }

        int index = attribute.ParameterIndex(name);
        AttributeArgumentSyntax? named = arguments.FirstOrDefault(a => a.NameEquals?.Name.Identifier.ValueText == name)
            ?? arguments.FirstOrDefault(a => name.Equals(a.NameColon?.Name.Identifier.ValueText, StringComparison.OrdinalIgnoreCase));
        ExpressionSyntax? expression = (named ?? arguments.Where(a => a.NameEquals is null).ElementAtOrDefault(index))?.Expression;
        SyntaxNode? place = expression switch
        {
            _ when item < 0 => expression,
            CollectionExpressionSyntax collection => collection.Elements.ElementAtOrDefault(item),
            ImplicitArrayCreationExpressionSyntax array => array.Initializer.Expressions.ElementAtOrDefault(item),
            ArrayCreationExpressionSyntax array => array.Initializer?.Expressions.ElementAtOrDefault(item),

            // The items of a params parameter are arguments of their own.
            _ when named is null => arguments.ElementAtOrDefault(index + item)?.Expression,
            _ => expression,
        };
        return place?.GetLocation() ?? attribute.Location();
    }

    private static bool HasErrors(TypedConstant argument) =>
        argument.Kind == TypedConstantKind.Error
        || (argument is { Kind: TypedConstantKind.Array, IsNull: false } && argument.Values.Any(HasErrors));

    private static int ParameterIndex(this AttributeData attribute, string name)
    {
        IEnumerable<IParameterSymbol> parameters = attribute.AttributeConstructor?.Parameters ?? [];
        return parameters.FirstOrDefault(parameter => name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase))?.Ordinal ?? -1;
    }
}
