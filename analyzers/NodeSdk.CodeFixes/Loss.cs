using Microsoft.CodeAnalysis;

namespace NodeSdk.CodeFixes;

/// <summary>What one NODE034 says that JSON cannot restore, with the symbols of one state of its project.</summary>
internal sealed record Loss(Project Project, Compilation Compilation, INamedTypeSymbol Type, string? Cause, string? Member)
{
    public const string Code = "NODE034";

    public bool IsOwn => SymbolEqualityComparer.Default.Equals(Type.ContainingAssembly, Compilation.Assembly);

    public static async Task<Loss?> ReadAsync(Project project, Diagnostic diagnostic, CancellationToken cancellationToken)
    {
        Compilation? compilation = await project.GetCompilationAsync(cancellationToken).ConfigureAwait(false);
        if (compilation is null || Read("Type") is not { } id)
        {
            return null;
        }

        return DocumentationCommentId.GetFirstSymbolForReferenceId(id, compilation) is INamedTypeSymbol type
            ? new Loss(project, compilation, type, Read("Cause"), Read("Member"))
            : null;

        string? Read(string name) => diagnostic.Properties.TryGetValue(name, out string? value) ? value : null;
    }

    /// <summary>Returns a symbol's declaration, unless it is in another project or in generated code.</summary>
    public SyntaxNode? FindDeclaration(ISymbol symbol) =>
        symbol
            .DeclaringSyntaxReferences.Where(reference =>
                Project.GetDocument(reference.SyntaxTree) is not (null or SourceGeneratedDocument)
            )
            .Select(reference => reference.GetSyntax())
            .FirstOrDefault();
}
