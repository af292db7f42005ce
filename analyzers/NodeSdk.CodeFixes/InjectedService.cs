using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace NodeSdk.CodeFixes;

/// <summary>A parameter of a node's constructor, with the field that keeps it, if any, and the methods that use it.</summary>
internal sealed class InjectedService
{
    private const string ResolverNamespace = "Microsoft.Extensions.DependencyInjection";

    private readonly ParameterSyntax _parameter;
    private readonly SemanticModel _semantics;
    private readonly TypeDeclarationSyntax _node;

    /// <summary>The declaration of the field, and the statement that assigns it.</summary>
    private readonly List<SyntaxNode> _storage = [];
    private ExpressionSyntax[] _uses = [];

    private InjectedService(ParameterSyntax parameter, TypeDeclarationSyntax node, SemanticModel semantics)
    {
        _parameter = parameter;
        _node = node;
        _semantics = semantics;
    }

    private string Name => _parameter.Identifier.Text;

    /// <summary>Returns null unless the service is used only in methods that have a <c>NodeContext</c> to take it from.</summary>
    public static InjectedService? Find(ParameterSyntax parameter, SemanticModel semantics)
    {
        // The parameter of a record is a property too, and another part of a class may use it.
        if (
            parameter.FirstAncestorOrSelf<TypeDeclarationSyntax>() is not ClassDeclarationSyntax node
            || semantics.GetDeclaredSymbol(parameter) is not { ContainingType.DeclaringSyntaxReferences.Length: 1 } symbol
        )
        {
            return null;
        }

        var service = new InjectedService(parameter, node, semantics);
        service.FindUses(symbol);
        return service._uses.All(service.CanReplace) ? service : null;
    }

    /// <summary>Removes the parameter and its field, and declares a local in each method that used them.</summary>
    public SyntaxNode MoveIntoCalls(SyntaxNode root, SyntaxTrivia lineEnd)
    {
        var list = (ParameterListSyntax)_parameter.Parent!;
        MethodDeclarationSyntax[] methods = [.. _uses.Select(MethodOf).OfType<MethodDeclarationSyntax>().Distinct()];
        SyntaxNode[] obsolete = IsConstructorLeftEmpty(list)
            ? [.. _storage.OfType<FieldDeclarationSyntax>(), list.Parent!]
            : [.. _storage, _parameter];

        TypeDeclarationSyntax node = _node.TrackNodes([.. obsolete, .. methods]);
        foreach (MethodDeclarationSyntax method in methods)
        {
            node = node.ReplaceNode(node.GetCurrentNode(method)!, WithLocal(method, lineEnd));
        }

        node = node.RemoveNodes(node.GetCurrentNodes<SyntaxNode>(obsolete), SyntaxRemoveOptions.KeepNoTrivia)!;
        var unit = (CompilationUnitSyntax)root.ReplaceNode(_node, Trim(node));
        if (methods.Length == 0 || IsResolverInScope())
        {
            return unit;
        }

        UsingDirectiveSyntax directive = UsingDirective(ParseName(ResolverNamespace)).NormalizeWhitespace();
        return unit.AddUsings(
            unit.Usings.Count == 0 ? directive.WithTrailingTrivia(lineEnd, lineEnd) : directive.WithTrailingTrivia(lineEnd)
        );
    }

    private static MethodDeclarationSyntax? MethodOf(SyntaxNode use) => use.FirstAncestorOrSelf<MethodDeclarationSyntax>();

    /// <summary>Removes what the removal leaves behind: an empty primary constructor, and a blank line before the first member.</summary>
    private static TypeDeclarationSyntax Trim(TypeDeclarationSyntax node)
    {
        if (node.ParameterList is { Parameters.Count: 0 } empty && node.BaseList?.Types[0] is not PrimaryConstructorBaseTypeSyntax)
        {
            node = node.WithIdentifier(node.Identifier.WithTrailingTrivia(empty.GetTrailingTrivia())).WithParameterList(null);
        }

        if (node.Members is not [var first, ..])
        {
            return node;
        }

        IEnumerable<SyntaxTrivia> leading = first.GetLeadingTrivia().SkipWhile(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia));
        return node.ReplaceNode(first, first.WithLeadingTrivia(leading));
    }

    private bool IsConstructorLeftEmpty(ParameterListSyntax list) =>
        list is { Parameters.Count: 1, Parent: ConstructorDeclarationSyntax { Initializer: null } constructor }
        && _node.Members.OfType<ConstructorDeclarationSyntax>().Count() == 1
        && (constructor.Body is null || constructor.Body.Statements.All(_storage.Contains));

    private void FindUses(IParameterSymbol parameter)
    {
        _uses = UsesOf(parameter);
        if (_uses is not [var only])
        {
            return;
        }

        ISymbol? target = only.Parent switch
        {
            EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax variable } => _semantics.GetDeclaredSymbol(variable),
            AssignmentExpressionSyntax assignment when IsRemovable(assignment) => _semantics.GetSymbolInfo(assignment.Left).Symbol,
            _ => null,
        };
        if (
            target is not IFieldSymbol { DeclaredAccessibility: Accessibility.Private, DeclaringSyntaxReferences: [var declaration] }
            || declaration.GetSyntax().Parent?.Parent is not FieldDeclarationSyntax { Declaration.Variables.Count: 1 } field
        )
        {
            return;
        }

        _storage.Add(field);
        if (only.Parent!.Parent is ExpressionStatementSyntax statement)
        {
            _storage.Add(statement);
        }

        _uses = [.. UsesOf(target).Where(use => use.Parent != only.Parent)];
    }

    /// <summary>Whether an assignment is a statement of the constructor, or the whole of a constructor that can go.</summary>
    private bool IsRemovable(AssignmentExpressionSyntax assignment) =>
        assignment.Parent switch
        {
            ExpressionStatementSyntax statement => statement.Parent?.Parent is ConstructorDeclarationSyntax,
            ArrowExpressionClauseSyntax => IsConstructorLeftEmpty((ParameterListSyntax)_parameter.Parent!),
            _ => false,
        };

    /// <summary>Lists the expressions that name a symbol, each with the <c>this.</c> before it.</summary>
    private ExpressionSyntax[] UsesOf(ISymbol symbol) =>
        [
            .. _node
                .DescendantNodes()
                .OfType<IdentifierNameSyntax>()
                .Where(name => name.Identifier.ValueText == symbol.Name)
                .Where(name => SymbolEqualityComparer.Default.Equals(_semantics.GetSymbolInfo(name).Symbol, symbol))
                .Select(name =>
                    name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : (ExpressionSyntax)name
                ),
        ];

    private bool CanReplace(ExpressionSyntax use)
    {
        if (use is MemberAccessExpressionSyntax { Expression: not ThisExpressionSyntax } || MethodOf(use) is not { } method)
        {
            return false;
        }

        bool isNameTaken = method.DescendantTokens().Any(token => token.Text == Name && token.Parent is not IdentifierNameSyntax);
        return !isNameTaken && ContextOf(method) is not null;
    }

    private ParameterSyntax? ContextOf(MethodDeclarationSyntax method) =>
        method.ParameterList.Parameters.FirstOrDefault(parameter =>
            _semantics.GetDeclaredSymbol(parameter)?.Type.ToDisplayString() == "NodeSdk.NodeContext"
        );

    private bool IsResolverInScope()
    {
        INamedTypeSymbol? provider = _semantics.Compilation.GetTypeByMetadataName("System.IServiceProvider");
        return !_semantics
            .LookupSymbols(_parameter.SpanStart, provider, "GetRequiredService", includeReducedExtensionMethods: true)
            .IsEmpty;
    }

    /// <summary>Returns the call that resolves the service as the constructor did: by its key, and as optional if it was.</summary>
    private string Resolution()
    {
        AttributeArgumentSyntax? key = _parameter
            .AttributeLists.SelectMany(list => list.Attributes)
            .FirstOrDefault(attribute => _semantics.GetTypeInfo(attribute).Type?.Name == "FromKeyedServicesAttribute")
            ?.ArgumentList?.Arguments.FirstOrDefault();
        string required = _parameter is { Type: not NullableTypeSyntax, Default: null } ? "Required" : "";
        TypeSyntax type = (_parameter.Type as NullableTypeSyntax)?.ElementType ?? _parameter.Type!;
        return key is null ? $"Get{required}Service<{type}>()" : $"Get{required}KeyedService<{type}>({key.Expression})";
    }

    private MethodDeclarationSyntax WithLocal(MethodDeclarationSyntax original, SyntaxTrivia lineEnd)
    {
        string context = ContextOf(original)!.Identifier.Text;
        StatementSyntax local = ParseStatement($"{_parameter.Type} {Name} = {context}.CallServices.{Resolution()};")
            .WithTrailingTrivia(lineEnd)
            .WithAdditionalAnnotations(Formatter.Annotation);
        MethodDeclarationSyntax method = original.ReplaceNodes(_uses.Where(original.Contains), (use, _) =>
            IdentifierName(Name).WithTriviaFrom(use)
        );
        if (method.Body is { } body)
        {
            return method.WithBody(body.WithStatements(body.Statements.Insert(0, local)));
        }

        ExpressionSyntax value = method.ExpressionBody!.Expression.WithoutLeadingTrivia();
        IMethodSymbol symbol = _semantics.GetDeclaredSymbol(original)!;
        bool hasNoResult = symbol.ReturnsVoid || symbol is { IsAsync: true, ReturnType: INamedTypeSymbol { IsGenericType: false } };
        StatementSyntax last = ParseStatement(hasNoResult || value is ThrowExpressionSyntax ? $"{value};" : $"return {value};");
        BlockSyntax block = Block(
            Token(SyntaxKind.OpenBraceToken).WithTrailingTrivia(lineEnd),
            List([local, last.WithTrailingTrivia(lineEnd)]),
            Token(SyntaxKind.CloseBraceToken).WithTrailingTrivia(method.SemicolonToken.TrailingTrivia)
        );
        return method
            .WithExpressionBody(null)
            .WithSemicolonToken(default)
            .WithTrailingTrivia(lineEnd)
            .WithBody(block)
            .WithAdditionalAnnotations(Formatter.Annotation);
    }
}
