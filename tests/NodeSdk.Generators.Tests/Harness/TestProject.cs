using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace NodeSdk.Generators.Tests.Harness;

/// <summary>A C# project in memory, which can be built with the generator, loaded and run.</summary>
internal sealed record TestProject(params string[] Sources)
{
    /// <summary>CS1701 is off, as it is in every SDK project.</summary>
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
                .. HasHost ? Toolchain.Host
                : HasStandardNodes ? [Toolchain.StandardNodes]
                : [],
                .. Libraries.Select(library => MetadataReference.CreateFromImage(library.Image)),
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
        return new Built(
            this,
            compilation,
            driver.GetRunResult().Results[0],
            [.. fromGenerator.Concat(others).Where(d => d.Severity >= DiagnosticSeverity.Warning && !d.IsSuppressed)]
        );
    }

    /// <summary>Builds with not so much as a warning, and returns the whole catalog. Graphs of its nodes must build too, here and in another project.</summary>
    public NodeCatalog Load()
    {
        Built built = Build().Clean();
        Dictionary<string, string> graphs = built
            .Catalog.Index()
            .ToDictionary(node => $"/graphs/g{node.Index}.graph.json", node => GraphOf(node.Item));
        foreach (
            TestProject user in new[]
            {
                this with
                {
                    Files = graphs,
                },
                new TestProject
                {
                    Name = "User",
                    Libraries = [built, .. Libraries],
                    HasStandardNodes = HasStandardNodes,
                    Files = graphs,
                },
            }
        )
        {
            // A node may need config, which these graphs do not give.
            Built used = user.Build();
            (used with { Diagnostics = [.. used.Diagnostics.Where(problem => problem.Id is not ("NODE112" or "NODE118"))] }).Clean();
        }

        return built.Catalog;
    }

    private static string GraphOf(NodeDescriptor node)
    {
        string[] wired = [.. node.Parameters.Where(port => port.IsConnectable).Select(port => port.Name)];
        return NodeValue
            .CreateObject(
                ("inputs", NodeValue.CreateObject(wired.Select(name => (name, (NodeValue)true)))),
                ("nodes", NodeValue.CreateArray(NodeValue.CreateObject(("id", "n"), ("type", node.Id), ("version", node.MajorVersion)))),
                (
                    "edges",
                    NodeValue.CreateArray(wired.Select(name => NodeValue.CreateObject(("from", $"inputs.{name}"), ("to", $"n.{name}"))))
                ),
                ("outputs", NodeValue.CreateObject(node.Outputs.Select(port => (port.Name, (NodeValue)$"n.{port.Name}"))))
            )
            .ToJsonString();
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

internal sealed record Built(TestProject Project, Compilation Compilation, GeneratorRunResult Generated, Diagnostic[] Diagnostics)
{
    public byte[] Image
    {
        get
        {
            using var image = new MemoryStream();
            Assert.Empty(Compilation.Emit(image).Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error).Select(d => d.ToString()));
            return image.ToArray();
        }
    }

    public System.Reflection.Assembly Assembly => field ??= LoadInto(new AssemblyLoadContext(Project.Name, isCollectible: false));

    public Type CatalogClass =>
        Assembly.GetType(
            Assembly.GetCustomAttributes(false).OfType<CompilerServices.GeneratedCatalogAttribute>().Single().ClassName.Replace("@", "")
        )!;

    public NodeCatalog Catalog => (NodeCatalog)CatalogClass.GetProperty("All")!.GetValue(null)!;

    public Built Clean()
    {
        Assert.True(Diagnostics.Length == 0, string.Join("\n", Diagnostics.Take(10).Select(Describe)));
        return this;
    }

    private static string Describe(Diagnostic d) =>
        $"{d}\n{d.Location.SourceTree?.GetText().Lines[d.Location.GetLineSpan().StartLinePosition.Line]}";

    private System.Reflection.Assembly LoadInto(AssemblyLoadContext context)
    {
        Array.ForEach(Project.Libraries, library => library.LoadInto(context));
        return context.Assemblies.FirstOrDefault(loaded => loaded.GetName().Name == Project.Name)
            ?? context.LoadFromStream(new MemoryStream(Image));
    }
}
