using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;

namespace NodeSdk.Generators.Tests.Harness;

/// <summary>
/// Runs the generator and every analyzer over source in which <c>{|NODE001:text|}</c> marks a diagnostic.
/// Any other diagnostic fails the test, so an error inside generated code does too.
/// </summary>
internal class AnalyzerCheck : CSharpCodeFixTest<EmptyDiagnosticAnalyzer, EmptyCodeFixProvider, DefaultVerifier>
{
    public AnalyzerCheck(string source)
    {
        ReferenceAssemblies = new ReferenceAssemblies("net10.0");
        TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck | TestBehaviors.SkipGeneratedCodeCheck | TestBehaviors.SkipSuppressionCheck;
        TestState.Sources.Add(source);
        TestState.Sources.Add(("Usings.cs", Toolchain.Usings));
        TestState.AdditionalReferences.AddRange(Toolchain.References);
    }

    public static Task Of(string source) => new AnalyzerCheck(source).RunAsync();

    protected override IEnumerable<DiagnosticAnalyzer> GetDiagnosticAnalyzers() => Toolchain.Analyzers;

    protected override IEnumerable<Type> GetSourceGenerators() => [Toolchain.Generator];

    protected override CompilationOptions CreateCompilationOptions() => TestProject.Options;

    protected override ParseOptions CreateParseOptions() => new CSharpParseOptions(LanguageVersion.CSharp14, DocumentationMode.None);
}
