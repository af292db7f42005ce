using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace NodeSdk.CodeFixes;

/// <summary>A port with NODE034. It asks the project's own analyzer what a change does to that warning.</summary>
internal sealed class WatchedPort(Document document, SyntaxAnnotation mark)
{
    private readonly ImmutableArray<DiagnosticAnalyzer> _analyzers =
    [
        .. document
            .Project.AnalyzerReferences.SelectMany(reference => reference.GetAnalyzers(LanguageNames.CSharp))
            .Where(analyzer => analyzer.SupportedDiagnostics.Any(rule => rule.Id == Loss.Code)),
    ];

    /// <summary>Whether the node is in another file than its port. Otherwise it is enough, and far quicker, to analyze that file.</summary>
    private bool _needsWholeProject;

    /// <summary>The solution to make changes in. The port is marked there, so that it can be found after them.</summary>
    public Solution Solution => document.Project.Solution;

    public static async Task<WatchedPort> CreateAsync(Document document, Diagnostic diagnostic, CancellationToken cancellationToken)
    {
        SyntaxNode root = (await document.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false))!;
        SyntaxToken name = root.FindToken(diagnostic.Location.SourceSpan.Start);
        var mark = new SyntaxAnnotation();
        var port = new WatchedPort(document.WithSyntaxRoot(root.ReplaceToken(name, name.WithAdditionalAnnotations(mark))), mark);
        port._needsWholeProject = await port.FindLossAsync(port.Solution, cancellationToken).ConfigureAwait(false) is null;
        return port;
    }

    public async Task<Loss?> FindLossAsync(Solution solution, CancellationToken cancellationToken)
    {
        Document current = solution.GetDocument(document.Id)!;
        SyntaxNode root = (await current.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false))!;
        SyntaxToken name = root.GetAnnotatedTokens(mark).FirstOrDefault();
        ImmutableArray<Diagnostic> all = await AnalyzeAsync(current, cancellationToken).ConfigureAwait(false);
        Diagnostic? warning = all.FirstOrDefault(one =>
            one.Id == Loss.Code && one.Location.SourceTree == root.SyntaxTree && one.Location.SourceSpan.Start == name.SpanStart
        );
        return warning is null ? null : await Loss.ReadAsync(current.Project, warning, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Whether a solution has more errors, or more attributes that are not honoured, than before it was changed.</summary>
    public async Task<bool> HasNewFaultsAsync(Solution solution, CancellationToken cancellationToken)
    {
        DocumentId[] changed = [.. solution.GetChanges(Solution).GetProjectChanges().SelectMany(project => project.GetChangedDocuments())];
        int before = await CountFaultsAsync(Solution, changed, cancellationToken).ConfigureAwait(false);
        return await CountFaultsAsync(solution, changed, cancellationToken).ConfigureAwait(false) > before;
    }

    private async Task<int> CountFaultsAsync(Solution solution, DocumentId[] files, CancellationToken cancellationToken)
    {
        List<Diagnostic> all = [.. await AnalyzeAsync(solution.GetDocument(document.Id)!, cancellationToken).ConfigureAwait(false)];
        foreach (DocumentId file in files)
        {
            SemanticModel semantics = (await solution.GetDocument(file)!.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false))!;
            all.AddRange(semantics.GetDiagnostics(cancellationToken: cancellationToken));
        }

        return all.Count(one => one.DefaultSeverity == DiagnosticSeverity.Error || one.Id == "NODE035");
    }

    private async Task<ImmutableArray<Diagnostic>> AnalyzeAsync(Document current, CancellationToken cancellationToken)
    {
        if (_analyzers.IsEmpty)
        {
            return [];
        }

        SemanticModel semantics = (await current.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false))!;
        CompilationWithAnalyzers analysis = semantics.Compilation.WithAnalyzers(_analyzers, current.Project.AnalyzerOptions);
        Task<AnalysisResult> result = _needsWholeProject
            ? analysis.GetAnalysisResultAsync(cancellationToken)
            : analysis.GetAnalysisResultAsync(semantics, filterSpan: null, cancellationToken);
        return (await result.ConfigureAwait(false)).GetAllDiagnostics();
    }
}
