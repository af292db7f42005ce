using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Editing;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Simplification;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace NodeSdk.CodeFixes;

/// <summary>Writes the attributes that decide a type's JSON.</summary>
internal static class Attributes
{
    public const string Constructor = Json + "JsonConstructorAttribute";
    public const string Converter = Json + "JsonConverterAttribute";
    public const string DerivedType = Json + "JsonDerivedTypeAttribute";
    public const string Ignore = Json + "JsonIgnoreAttribute";
    public const string Include = Json + "JsonIncludeAttribute";
    public const string NodeConverter = "NodeSdk.NodeConverterAttribute";

    private const string Json = "System.Text.Json.Serialization.";

    /// <summary>Creates an attribute, for which the file gets a using if it needs one.</summary>
    public static SyntaxNode Create(Loss loss, string fullName, params ExpressionSyntax[] arguments)
    {
        SyntaxGenerator generator = SyntaxGenerator.GetGenerator(loss.Project);
        SyntaxNode name = generator.TypeExpression(loss.Compilation.GetTypeByMetadataName(fullName)!, addImport: true);
        return generator.Attribute(name, arguments.Length == 0 ? null : arguments).WithAdditionalAnnotations(Simplifier.Annotation);
    }

    /// <summary>Adds attributes to declarations, which may be in several files.</summary>
    public static async Task<Solution> AddAsync(
        Loss loss,
        IEnumerable<SyntaxNode> declarations,
        SyntaxNode[] attributes,
        CancellationToken cancellationToken
    )
    {
        var solution = new SolutionEditor(loss.Project.Solution);
        foreach (SyntaxNode declaration in declarations)
        {
            DocumentId file = loss.Project.GetDocumentId(declaration.SyntaxTree)!;
            DocumentEditor editor = await solution.GetDocumentEditorAsync(file, cancellationToken).ConfigureAwait(false);
            editor.ReplaceNode(declaration, (current, generator) => AddBelowComments(generator, current, attributes));
        }

        return solution.GetChangedSolution();
    }

    private static SyntaxNode AddBelowComments(SyntaxGenerator generator, SyntaxNode declaration, SyntaxNode[] attributes) =>
        generator.AddAttributes(declaration.WithLeadingTrivia(ElasticMarker), attributes).WithLeadingTrivia(declaration.GetLeadingTrivia());

    public static string FullName(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static ExpressionSyntax TypeOf(string fullName) =>
        TypeOfExpression(ParseTypeName(fullName)).WithAdditionalAnnotations(Simplifier.Annotation);

    /// <summary>Adds an <c>[assembly: NodeConverter]</c> to a file.</summary>
    public static CompilationUnitSyntax Register(CompilationUnitSyntax file, ITypeSymbol type, string converter)
    {
        AttributeArgumentListSyntax arguments = AttributeArgumentList([
            AttributeArgument(TypeOf(FullName(type))),
            AttributeArgument(TypeOf(converter)),
        ]);
        AttributeListSyntax list = AttributeList([Attribute(ParseName("global::" + NodeConverter), arguments)])
            .WithTarget(AttributeTargetSpecifier(Token(SyntaxKind.AssemblyKeyword)))
            .WithAdditionalAnnotations(Formatter.Annotation, Simplifier.Annotation);
        if (file.Externs.Count + file.Usings.Count + file.AttributeLists.Count > 0)
        {
            return file.AddAttributeLists(list);
        }

        // The directives of a one-file program must stay before its first token.
        SyntaxTriviaList leading = file.GetLeadingTrivia();
        int headerLength = leading.IndexOf(leading.LastOrDefault(trivia => trivia.IsDirective)) + 1;
        return file.WithLeadingTrivia(leading.Skip(headerLength)).AddAttributeLists(list.WithLeadingTrivia(leading.Take(headerLength)));
    }
}
