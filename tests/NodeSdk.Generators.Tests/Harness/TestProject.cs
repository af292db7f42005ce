using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace NodeSdk.Generators.Tests.Harness;

/// <summary>A C# project in memory, which can be built with the generator, loaded and run.</summary>
internal sealed record TestProject(params string[] Sources)
{
    /// <summary>The options of an ordinary library. CS1701 is off, as it is in every SDK project.</summary>
    public static readonly CSharpCompilationOptions Options = new(
        OutputKind.DynamicallyLinkedLibrary,
        nullableContextOptions: NullableContextOptions.Enable,
        warningLevel: 9999,
        specificDiagnosticOptions: [new("CS1701", ReportDiagnostic.Suppress)]
    );

    public string Name { get; init; } = "Shop";

    public CSharpCompilationOptions CompilationOptions { get; init; } = Options;

    public DocumentationMode Documentation { get; init; } = DocumentationMode.None;

    public Built[] Libraries { get; init; } = [];

    /// <summary>Further assemblies that the project references, which the test project must reference too.</summary>
    public MetadataReference[] Packages { get; init; } = [];

    public bool HasStandardNodes { get; init; }

    public bool HasHost { get; init; }

    public Dictionary<string, string> Properties { get; init; } = [];

    public Dictionary<string, string> Files { get; init; } = [];

    public CSharpParseOptions ParseOptions => new(LanguageVersion.CSharp14, Documentation);

    public CSharpCompilation CreateCompilation() =>
        CSharpCompilation.Create(
            Name,
            [
                .. Sources.Select((source, i) => CSharpSyntaxTree.ParseText(source, ParseOptions, $"File{i}.cs")),
                CSharpSyntaxTree.ParseText(Toolchain.Usings, ParseOptions, "Usings.cs"),
            ],
            [
                .. Toolchain.References,
                .. OptionalPackages(),
                .. Packages,
                .. Libraries.Select(built => MetadataReference.CreateFromImage(built.Image)),
            ],
            CompilationOptions
        );

    public ImmutableArray<AdditionalText> CreateAdditionalTexts() => [.. Files.Select(file => new TextFile(file.Key, file.Value))];

    public GeneratorDriver CreateDriver() =>
        CSharpGeneratorDriver.Create(
            [Toolchain.CreateGenerator()],
            CreateAdditionalTexts(),
            ParseOptions,
            new BuildProperties(Properties),
            new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true)
        );

    public Built Build()
    {
        GeneratorDriver driver = CreateDriver()
            .RunGeneratorsAndUpdateCompilation(
                CreateCompilation(),
                out Compilation compilation,
                out ImmutableArray<Diagnostic> fromGenerator
            );
        ImmutableArray<Diagnostic> others = compilation
            .WithAnalyzers(Toolchain.Analyzers, new AnalyzerOptions(CreateAdditionalTexts(), new BuildProperties(Properties)))
            .GetAllDiagnosticsAsync()
            .GetAwaiter()
            .GetResult();
        Diagnostic[] shown = [.. fromGenerator.Concat(others).Where(d => !d.IsSuppressed)];
        return new Built(
            this,
            compilation,
            driver.GetRunResult().Results[0],
            [.. shown.Where(d => d.Severity >= DiagnosticSeverity.Warning)]
        )
        {
            Hints = [.. shown.Where(d => d.Severity == DiagnosticSeverity.Info)],
        };
    }

    /// <summary>Builds, and asserts that there is no error and no warning.</summary>
    public Built BuildClean() => Build().Clean();

    /// <summary>Builds, and asserts that there is exactly one diagnostic.</summary>
    public Diagnostic SingleDiagnostic() => Assert.Single(Build().Diagnostics);

    /// <summary>
    /// Builds with no warning, and returns the whole catalog. A graph of each node must build too, both here and in another project.
    /// </summary>
    public NodeCatalog Load()
    {
        Built built = BuildClean();
        Dictionary<string, string> graphs = [];
        foreach (NodeDescriptor node in built.Catalog)
        {
            string[] connectable = [.. node.Parameters.Where(port => port.IsConnectable).Select(port => port.Name)];
            graphs[$"/graphs/g{graphs.Count}.graph.json"] = Samples.GraphOf(node, connectable, inputSchema: true);
        }

        var user = new TestProject
        {
            Name = "User",
            Libraries = [built, .. Libraries],
            HasStandardNodes = HasStandardNodes,
        };
        AssertGraphsBuild(this with { Files = graphs });
        AssertGraphsBuild(user with { Files = graphs });
        return built.Catalog;
    }

    private static void AssertGraphsBuild(TestProject project)
    {
        // A node may need config that these graphs do not give (NODE112), or be deprecated (NODE118).
        Built built = project.Build();
        Diagnostic[] unexpected = [.. built.Diagnostics.Where(problem => problem.Id is not ("NODE112" or "NODE118"))];
        (built with { Diagnostics = unexpected }).Clean();
    }

    private ImmutableArray<MetadataReference> OptionalPackages()
    {
        if (HasHost)
        {
            return Toolchain.Host;
        }

        return HasStandardNodes ? [Toolchain.StandardNodes] : [];
    }

    private sealed class TextFile(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }

    private sealed class BuildProperties(Dictionary<string, string> properties) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Values(properties);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;

        private sealed class Values(Dictionary<string, string> properties) : AnalyzerConfigOptions
        {
            public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
                properties.TryGetValue(key.Replace("build_property.", ""), out value);
        }
    }
}
