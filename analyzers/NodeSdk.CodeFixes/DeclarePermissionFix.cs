using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Simplification;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace NodeSdk.CodeFixes;

/// <summary>Adds a permission to the extension's attribute, which is usually in another file than the code that needs it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class DeclarePermissionFix : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["NODE052"];

    /// <summary>Offers no "fix all", since one fix already mends every use of its permission.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (diagnostic.AdditionalLocations is not [var attribute] || diagnostic.Properties["Replacement"] is not { } permission)
            {
                continue;
            }

            if (context.Document.Project.GetDocument(attribute.SourceTree) is { } document)
            {
                string title = $"Declare the permission '{permission}'";
                var action = CodeAction.Create(title, token => DeclareAsync(document, attribute, permission, token), permission);
                context.RegisterCodeFix(action, diagnostic);
            }
        }

        return Task.CompletedTask;
    }

    private static async Task<Document> DeclareAsync(
        Document document,
        Location location,
        string permission,
        CancellationToken cancellationToken
    )
    {
        SyntaxNode root = await location.SourceTree!.GetRootAsync(cancellationToken).ConfigureAwait(false);
        var attribute = (AttributeSyntax)root.FindNode(location.SourceSpan, getInnermostNodeForTie: true);
        string constant = string.Concat(permission.Split(':').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        ExpressionSyntax added = ParseExpression($"global::NodeSdk.Hosting.ExtensionPermission.{constant}")
            .WithAdditionalAnnotations(Simplifier.Annotation);

        AttributeArgumentSyntax? existing = attribute.ArgumentList?.Arguments.FirstOrDefault(argument =>
            argument.NameEquals?.Name.Identifier.ValueText == "Permissions"
        );
        ExpressionSyntax list = existing?.Expression switch
        {
            CollectionExpressionSyntax collection => collection.AddElements(ExpressionElement(added)),
            ImplicitArrayCreationExpressionSyntax array => array.AddInitializerExpressions(added),
            ArrayCreationExpressionSyntax { Initializer: { } items } array => array.WithInitializer(items.AddExpressions(added)),
            _ => CollectionExpression([ExpressionElement(added)]),
        };
        AttributeSyntax changed = existing is null
            ? attribute.AddArgumentListArguments(AttributeArgument(NameEquals("Permissions"), null, list))
            : attribute.ReplaceNode(existing.Expression, list);
        return document.WithSyntaxRoot(root.ReplaceNode(attribute, changed.WithAdditionalAnnotations(Formatter.Annotation)));
    }
}
