using System.Text.Json;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds what a member takes when it is absent: from <c>[DefaultValue]</c>, a constructor's default, or an initializer.</summary>
internal sealed class DefaultParser(ParseContext context, SourceMember member, MemberModel model)
{
    private TypeModel Type => model.Type;

    /// <summary>Null where there is no default.</summary>
    public DefaultModel? Parse(IMethodSymbol constructor, bool mayBeAbsent)
    {
        if (
            (
                member.Attributes.Find("System.ComponentModel.DefaultValueAttribute")
                ?? member.Attributes.Find("Json.Schema.Generation.DefaultAttribute")
            ) is
            { } attribute
        )
        {
            return FromAttribute(attribute);
        }

        if (member.Argument is { } argument)
        {
            return argument.HasExplicitDefaultValue ? FromConstant(argument.ExplicitDefaultValue, argument.Type)
                : argument.IsParams ? FromJson(NodeValue.CreateArray())
                : null;
        }

        if (context.IsOwn(member.Symbol))
        {
            return FromDeclaration(constructor.ContainingType, mayBeAbsent);
        }

        if (!mayBeAbsent)
        {
            context.Report(Rules.UnknownDefault, null, $"{member.Symbol.ContainingType.Name}.{member.Name}");
        }

        return mayBeAbsent ? DefaultModel.FromInstance : null;
    }

    private DefaultModel? FromAttribute(AttributeData attribute)
    {
        TypedConstant argument = attribute.ConstructorArguments.Last();
        if (ToJson(argument) is not { } json)
        {
            context.Fail(Rules.InvalidDefault, attribute.Location(), $"'{model.PortName}' is not a value that JSON can hold.");
            return null;
        }

        return FromJson(json.Text is { } text ? FromText(text, isTyped: attribute.ConstructorArguments.Length == 2) : json);
    }

    private static NodeValue? ToJson(TypedConstant constant) =>
        constant switch
        {
            { Kind: TypedConstantKind.Array, IsNull: false } => ToArray(constant.Values.Select(ToJson)),
            { Kind: TypedConstantKind.Array } => NodeValue.Null,
            _ => Literals.ToJson(constant.Value, constant.Type),
        };

    private static NodeValue? ToArray(IEnumerable<NodeValue?> items) =>
        items.ToList() is var all && all.All(item => item.HasValue)
            ? NodeValue.CreateArray(all.Select(item => item!.Value))
            : default(NodeValue?);

    /// <summary>An attribute can spell a decimal, a list or a record only as text, which is then read as JSON.</summary>
    private NodeValue FromText(string text, bool isTyped)
    {
        TypeModel type = Type.Underlying;
        if (type.Kind == PortKind.Enum)
        {
            return type.EnumMembers.FirstOrDefault(m => m.Name.TrimStart('@') == text)?.JsonName ?? text;
        }

        if (type.Scalar is { Json: JsonTypes.String } || (type.Scalar is { Json: JsonTypes.Any } && !isTyped))
        {
            return text;
        }

        try
        {
            return NodeValue.Parse(type.Scalar is { Json: JsonTypes.Boolean } ? text.ToLowerInvariant() : text);
        }
        catch (JsonException)
        {
            return text;
        }
    }

    private DefaultModel? FromDeclaration(INamedTypeSymbol record, bool mayBeAbsent)
    {
        SyntaxNode[] declarations =
        [
            .. member.Symbol.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(context.CancellationToken)),
        ];
        string[] storage = [.. declarations.SelectMany(NamesInGetter)];
        if (declarations is [ParameterSyntax] || (mayBeAbsent && storage.Length > 0) || IsSetByCode(record, storage))
        {
            return DefaultModel.FromInstance;
        }

        ExpressionSyntax? initializer = declarations
            .Select(declaration =>
                ((declaration as PropertyDeclarationSyntax)?.Initializer ?? (declaration as VariableDeclaratorSyntax)?.Initializer)?.Value
            )
            .FirstOrDefault(value => value is not null);

        // "= null!" is how C# says that there is no default.
        if (initializer is null or PostfixUnaryExpressionSyntax { Operand: LiteralExpressionSyntax or DefaultExpressionSyntax })
        {
            return null;
        }

        return
            model.Wrapper == Wrapper.None && Evaluate(initializer, context.Compilation.GetSemanticModel(initializer.SyntaxTree)) is { } json
            ? FromJson(json)
            : DefaultModel.FromInstance;
    }

    /// <summary>What a property with a body of its own reads, which is where its value is kept.</summary>
    private static IEnumerable<string> NamesInGetter(SyntaxNode declaration) =>
        declaration is not PropertyDeclarationSyntax property
            ? []
            : property
                .DescendantNodes()
                .Where(part => part.IsKind(SyntaxKind.GetAccessorDeclaration))
                .SelectMany(getter => getter.DescendantNodes().OfType<IdentifierNameSyntax>())
                .Select(name => name.Identifier.ValueText);

    /// <summary>Whether a constructor or method of the record assigns the member or its storage, or that storage has an initializer.</summary>
    private bool IsSetByCode(INamedTypeSymbol record, string[] storage) =>
        record
            .Lineage()
            .Where(context.IsOwn)
            .SelectMany(owner => owner.DeclaringSyntaxReferences)
            .SelectMany(reference => reference.GetSyntax(context.CancellationToken).ChildNodes())
            .Where(declaration => declaration is BaseMethodDeclarationSyntax or FieldDeclarationSyntax)
            .SelectMany(declaration => declaration.DescendantNodes())
            .Any(syntax =>
                syntax switch
                {
                    AssignmentExpressionSyntax { Parent: not InitializerExpressionSyntax } assignment => assignment
                        .Left.DescendantNodesAndSelf()
                        .OfType<IdentifierNameSyntax>()
                        .Any(name => name.Identifier.ValueText == member.Name || storage.Contains(name.Identifier.ValueText)),
                    VariableDeclaratorSyntax
                    {
                        Initializer.Value: not PostfixUnaryExpressionSyntax,
                        Parent.Parent: FieldDeclarationSyntax
                    } field => storage.Contains(field.Identifier.ValueText),
                    _ => false,
                }
            );

    /// <summary>The value of a constant, or of a collection expression of constants. Anything else is left to run.</summary>
    private NodeValue? Evaluate(ExpressionSyntax expression, SemanticModel semantics)
    {
        if (expression is CollectionExpressionSyntax collection && Type.Underlying.Kind is PortKind.List or PortKind.Set)
        {
            return ToArray(
                collection.Elements.Select(element => element is ExpressionElementSyntax item ? Evaluate(item.Expression, semantics) : null)
            );
        }

        if (
            expression is MemberAccessExpressionSyntax
            {
                Expression: PredefinedTypeSyntax { Keyword.RawKind: (int)SyntaxKind.StringKeyword },
                Name.Identifier.ValueText: "Empty"
            }
        )
        {
            return (NodeValue)"";
        }

        // Through a conversion, such as from a char to an int or by an implicit operator, a constant is not the member's value.
        Conversion conversion = semantics.GetConversion(expression, context.CancellationToken);
        TypeInfo types = semantics.GetTypeInfo(expression, context.CancellationToken);
        bool keepsValue =
            (!conversion.IsUserDefined || types.ConvertedType.Is("NodeSdk.NodeValue"))
            && !conversion.IsEnumeration
            && (types.Type?.SpecialType != SpecialType.System_Char || Type.Underlying.Name == "char");
        return keepsValue && semantics.GetConstantValue(expression, context.CancellationToken) is { HasValue: true } constant
            ? Literals.ToJson(constant.Value, types.Type)
            : null;
    }

    private DefaultModel? FromConstant(object? value, ITypeSymbol declared)
    {
        if (model.Wrapper == Wrapper.Optional)
        {
            return null;
        }

        if (value is null && Type is { IsValueType: true, AllowsNull: false })
        {
            return FromZero();
        }

        ITypeSymbol valueType = Type.Kind == PortKind.Nullable ? ((INamedTypeSymbol)declared).TypeArguments[0] : declared;
        if (Literals.ToJson(value, valueType) is { } json)
        {
            return json.IsNull && !Type.AllowsNull ? null : FromJson(json);
        }

        // NaN, or a number that its enum has no name for: the node gets it, but a schema cannot show it.
        return new DefaultModel(null, Literals.OfConstant(value, valueType));
    }

    private DefaultModel FromZero() =>
        Type switch
        {
            { Kind: PortKind.List } => FromJson(NodeValue.CreateArray()),
            { Scalar.Json: JsonTypes.Any } => new DefaultModel("null", null),
            { Scalar.IsNumber: true } => new DefaultModel("0", "0"),
            _ => new DefaultModel(Type.Scalar?.Zero is { } zero ? ((NodeValue)zero).ToJsonString() : null, $"default({Type.Name})"),
        };

    private DefaultModel FromJson(NodeValue json) => new(json.ToJsonString(), Literals.FromJson(json, Type));
}
