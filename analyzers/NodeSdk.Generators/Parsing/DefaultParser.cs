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

    /// <summary>Returns the member's default, or null if it has none.</summary>
    /// <param name="record">The member's record, or null for the parameter of a method.</param>
    /// <param name="mayBeAbsent">Whether the member's type has a way to say that it is absent.</param>
    /// <param name="hasZeroDefault">Whether a zero is left out when it is written, so that an absent member must be read as one.</param>
    public DefaultModel? Parse(INamedTypeSymbol? record, bool mayBeAbsent, bool hasZeroDefault)
    {
        bool isZeroWhenAbsent = hasZeroDefault && Type.IsValueType && !mayBeAbsent;

        // A library's initializers cannot be seen, so a member that its JSON may lack keeps whatever they give it.
        bool mayBeLeftOut = (isZeroWhenAbsent || member.IsNeverWritten) && !context.IsOwn(member.Symbol);
        return FindDeclared(record, mayBeAbsent || mayBeLeftOut) ?? (isZeroWhenAbsent ? FromZero() : null);
    }

    private DefaultModel? FindDeclared(INamedTypeSymbol? record, bool mayBeAbsent)
    {
        AttributeData? attribute = member.Attributes.Find("System.ComponentModel.DefaultValueAttribute")
            ?? member.Attributes.Find("Json.Schema.Generation.DefaultAttribute");
        if (attribute is not null)
        {
            return FromAttribute(attribute);
        }

        if (member.Argument is { } argument)
        {
            return argument switch
            {
                { HasExplicitDefaultValue: true } => FromConstant(argument.ExplicitDefaultValue, argument.Type),
                { IsParams: true } => FromJson(NodeValue.CreateArray()),
                _ => null,
            };
        }

        if (context.IsOwn(member.Symbol))
        {
            return FromDeclaration(record!, mayBeAbsent);
        }

        if (mayBeAbsent)
        {
            return DefaultModel.FromInstance;
        }

        context.Report(Rules.UnknownDefault, null, $"{member.Symbol.ContainingType.Name}.{member.Name}");
        return null;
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

    private static NodeValue? ToArray(IEnumerable<NodeValue?> items)
    {
        List<NodeValue?> all = [.. items];
        return all.All(item => item.HasValue) ? NodeValue.CreateArray(all.Select(item => item!.Value)) : default(NodeValue?);
    }

    /// <summary>Reads a default that is given as text, which is the only way for an attribute to give a decimal or a record.</summary>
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

        ExpressionSyntax? initializer = declarations.Select(InitializerOf).FirstOrDefault(value => value is not null);

        // "= null!" is how C# says that there is no default.
        if (initializer is null or PostfixUnaryExpressionSyntax { Operand: LiteralExpressionSyntax or DefaultExpressionSyntax })
        {
            return null;
        }

        if (model.Wrapper != Wrapper.None || Type.IsCustomized)
        {
            return DefaultModel.FromInstance;
        }

        SemanticModel semantics = context.Compilation.GetSemanticModel(initializer.SyntaxTree);
        return Evaluate(initializer, semantics) is { } json ? FromJson(json) : DefaultModel.FromInstance;
    }

    private static ExpressionSyntax? InitializerOf(SyntaxNode declaration) =>
        declaration switch
        {
            PropertyDeclarationSyntax property => property.Initializer?.Value,
            VariableDeclaratorSyntax field => field.Initializer?.Value,
            _ => null,
        };

    /// <summary>Lists the names that a property's own getter reads, since its value is kept in one of them.</summary>
    private static IEnumerable<string> NamesInGetter(SyntaxNode declaration)
    {
        if (declaration is not PropertyDeclarationSyntax property)
        {
            return [];
        }

        return property.DescendantNodes().Where(part => part.IsKind(SyntaxKind.GetAccessorDeclaration)).SelectMany(NamesIn);
    }

    private static IEnumerable<string> NamesIn(SyntaxNode syntax) =>
        syntax.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>().Select(name => name.Identifier.ValueText);

    private static bool IsStringEmpty(ExpressionSyntax expression) =>
        expression is MemberAccessExpressionSyntax { Expression: PredefinedTypeSyntax type, Name.Identifier.ValueText: "Empty" }
        && type.Keyword.IsKind(SyntaxKind.StringKeyword);

    /// <summary>Whether the record's own code assigns the member or its storage, or that storage has an initializer.</summary>
    private bool IsSetByCode(INamedTypeSymbol record, string[] storage) =>
        record
            .SelfAndBaseTypes()
            .Where(context.IsOwn)
            .SelectMany(owner => owner.DeclaringSyntaxReferences)
            .SelectMany(reference => reference.GetSyntax(context.CancellationToken).ChildNodes())
            .Where(declaration => declaration is BaseMethodDeclarationSyntax or FieldDeclarationSyntax)
            .SelectMany(declaration => declaration.DescendantNodes())
            .Any(syntax => SetsMember(syntax, storage));

    private bool SetsMember(SyntaxNode syntax, string[] storage)
    {
        switch (syntax)
        {
            case AssignmentExpressionSyntax { Parent: not InitializerExpressionSyntax } assignment:
                return NamesIn(assignment.Left).Any(name => name == member.Name || storage.Contains(name));
            case VariableDeclaratorSyntax { Parent.Parent: FieldDeclarationSyntax, Initializer: { } initializer } field:
                return initializer.Value is not PostfixUnaryExpressionSyntax && storage.Contains(field.Identifier.ValueText);
            default:
                return false;
        }
    }

    /// <summary>Returns the value of a constant, or of a collection expression of constants. Anything else gives null.</summary>
    private NodeValue? Evaluate(ExpressionSyntax expression, SemanticModel semantics)
    {
        if (expression is CollectionExpressionSyntax collection && Type.Underlying.Kind is PortKind.List or PortKind.Set)
        {
            return ToArray(
                collection.Elements.Select(element => element is ExpressionElementSyntax item ? Evaluate(item.Expression, semantics) : null)
            );
        }

        if (IsStringEmpty(expression))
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
        if ((value is null || Type.Underlying.Form is null) && Literals.ToJson(value, valueType) is { } json)
        {
            return json.IsNull && !Type.AllowsNull ? null : FromJson(json);
        }

        // NaN, or a number that its enum has no name for: the node gets it, but a schema cannot show it.
        return new DefaultModel(null, Literals.OfConstant(value, valueType));
    }

    /// <summary>Describes the <c>default</c> of a struct.</summary>
    private DefaultModel FromZero() =>
        Type switch
        {
            { Kind: PortKind.List } => FromJson(NodeValue.CreateArray()),
            { Scalar.Json: JsonTypes.Any } => new DefaultModel("null", null),
            { Scalar.IsNumber: true } => new DefaultModel("0", "0"),
            { Scalar.DefaultText: { } text } => new DefaultModel(((NodeValue)text).ToJsonString(), $"default({Type.Name})"),
            _ => new DefaultModel(null, $"default({Type.Name})"),
        };

    private DefaultModel FromJson(NodeValue json)
    {
        // A constant of an enum comes in camelCase, which a converter may have made a mere synonym.
        EquatableArray<EnumMember> members = Type.Underlying.EnumMembers;
        if (members.FirstOrDefault(one => one.JsonName == json.Text) is { } named)
        {
            json = members.First(one => one.Name == named.Name).JsonName;
        }

        return new(json.ToJsonString(), Literals.FromJson(json, Type));
    }
}
