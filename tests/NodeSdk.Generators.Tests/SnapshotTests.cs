using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;

namespace NodeSdk.Generators.Tests;

/// <summary>Compares generated code with the files in Snapshots. The README there says how to accept a change.</summary>
public class SnapshotTests
{
    private static readonly string Root = Repository.PathOf("tests/NodeSdk.Generators.Tests/Snapshots");

    public static TheoryData<string> Cases => [.. Directory.GetDirectories(Root).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Generated_code_matches_its_snapshot(string name)
    {
        TestProject project = ProjectOf(name);
        GeneratedSourceResult[] generated = Generate(project);
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
        {
            ReplaceSnapshots(name, generated);
        }

        Assert.Equal(SnapshotsOf(name).Order(), generated.Select(file => PathOf(name, file)).Order());

        var test = new GeneratorCheck(project);
        foreach (GeneratedSourceResult file in generated)
        {
            SourceText expected = SourceText.From(File.ReadAllText(PathOf(name, file)), Encoding.UTF8);
            test.TestState.GeneratedSources.Add((Toolchain.Generator, file.HintName, expected));
        }

        await test.RunAsync();
    }

    [Theory]
    [InlineData("fi-FI")]
    [InlineData("tr-TR")]
    public void Output_is_the_same_in_any_culture(string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture;
        Assert.Equal(",", CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator);
        foreach (string name in Cases)
        {
            Assert.All(Generate(ProjectOf(name)), file => Assert.Equal(File.ReadAllText(PathOf(name, file)), file.SourceText.ToString()));
        }
    }

    private static TestProject ProjectOf(string name)
    {
        string folder = Path.Combine(Root, name);
        string[] graphs = Directory.GetFiles(folder, "*.json");
        return new TestProject(File.ReadAllText(Path.Combine(folder, "Input.cs")))
        {
            Name = "TestProject",
            HasStandardNodes = graphs.Length > 0,
            Files = graphs.ToDictionary(path => Path.GetFileName(path), File.ReadAllText),
        };
    }

    private static GeneratedSourceResult[] Generate(TestProject project) => [.. project.BuildClean().Generated.GeneratedSources];

    private static string[] SnapshotsOf(string name) => Directory.GetFiles(Path.Combine(Root, name), "*.g.cs");

    private static string PathOf(string name, GeneratedSourceResult file) => Path.Combine(Root, name, Path.GetFileName(file.HintName));

    private static void ReplaceSnapshots(string name, GeneratedSourceResult[] generated)
    {
        foreach (string path in SnapshotsOf(name))
        {
            File.Delete(path);
        }

        foreach (GeneratedSourceResult file in generated)
        {
            File.WriteAllText(PathOf(name, file), file.SourceText.ToString());
        }
    }

    /// <summary>Runs the generator in Roslyn's own test framework, which shows a mismatch as a diff.</summary>
    private sealed class GeneratorCheck : CSharpSourceGeneratorTest<EmptySourceGeneratorProvider, DefaultVerifier>
    {
        public GeneratorCheck(TestProject project)
        {
            ReferenceAssemblies = new ReferenceAssemblies("net10.0");
            TestState.Sources.Add(project.Sources[0]);
            TestState.Sources.Add(Toolchain.Usings);
            TestState.AdditionalReferences.AddRange(project.CreateCompilation().References);
            TestState.AdditionalFiles.AddRange(project.Files.Select(file => (file.Key, SourceText.From(file.Value))));
        }

        protected override IEnumerable<Type> GetSourceGenerators() => [Toolchain.Generator];

        protected override CompilationOptions CreateCompilationOptions() => TestProject.Options;

        protected override ParseOptions CreateParseOptions() => new TestProject().ParseOptions;
    }
}
