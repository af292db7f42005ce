using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Diagnostics;

namespace NodeSdk.Generators.Tests.Harness;

/// <summary>Applies a code fix to a <see cref="TestProject"/> as an IDE would, so that the result can be built and run.</summary>
internal static class Fixer
{
    /// <summary>Returns the project after each action that a fix offers for its one diagnostic, by the action's title.</summary>
    public static async Task<Dictionary<string, TestProject>> ApplyEachAsync(CodeFixProvider fix, TestProject before)
    {
        using var workspace = new AdhocWorkspace();
        Project project = Open(workspace, before);
        Compilation compilation = (await project.GetCompilationAsync())!;
        Diagnostic diagnostic = Assert.Single(await compilation.WithAnalyzers(Toolchain.Analyzers).GetAnalyzerDiagnosticsAsync(), one =>
            fix.FixableDiagnosticIds.Contains(one.Id)
        );

        List<CodeAction> actions = [];
        Document document = project.GetDocument(diagnostic.Location.SourceTree)!;
        await fix.RegisterCodeFixesAsync(new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default));

        Dictionary<string, TestProject> results = [];
        foreach (CodeAction action in actions)
        {
            Solution solution = (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution;
            IEnumerable<Document> files = solution.GetProject(project.Id)!.Documents.Where(file => file.Name != "Usings.cs");
            string[] sources = await Task.WhenAll(
                files.Select(async file => (await file.GetTextAsync()).ToString().ReplaceLineEndings("\n"))
            );
            results.Add(action.Title, before with { Sources = sources });
        }

        return results;
    }

    private static Project Open(AdhocWorkspace workspace, TestProject source)
    {
        Compilation compilation = source.CreateCompilation();
        Project project = workspace
            .AddProject(source.Name, LanguageNames.CSharp)
            .WithCompilationOptions(compilation.Options)
            .WithParseOptions(source.ParseOptions)
            .WithMetadataReferences(compilation.References)
            .AddAnalyzerReference(new AnalyzerImageReference(Toolchain.Analyzers))
            .AddAnalyzerReference(new GeneratorReference());
        foreach (SyntaxTree tree in compilation.SyntaxTrees)
        {
            project = project.AddDocument(tree.FilePath, tree.GetText()).Project;
        }

        return project;
    }

    private sealed class GeneratorReference : AnalyzerReference
    {
        private readonly ISourceGenerator _generator = Toolchain.CreateGenerator();

        public override string? FullPath => null;

        public override object Id => this;

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzers(string language) => [];

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzersForAllLanguages() => [];

        public override ImmutableArray<ISourceGenerator> GetGenerators(string language) => [_generator];
    }
}
