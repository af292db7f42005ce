using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;

namespace NodeSdk.Generators.Tests;

/// <summary>Each folder of Snapshots holds an Input.cs and what is generated for it. Set UPDATE_SNAPSHOTS=1 to write those again.</summary>
public class SnapshotTests
{
    private static readonly string Root = Repository.PathOf("tests/NodeSdk.Generators.Tests/Snapshots");

    public static TheoryData<string> Cases => [.. Directory.GetDirectories(Root).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Generated_code_matches_its_snapshot(string name)
    {
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
        {
            Array.ForEach(Directory.GetFiles(Path.Combine(Root, name), "*.g.cs"), File.Delete);
            Generate(name).ForEach(file => File.WriteAllText(Path.Combine(Root, name, file.Name), file.Text));
        }

        var test = new GeneratorCheck { TestState = { Sources = { Input(name), Toolchain.Usings } } };
        test.TestState.AdditionalReferences.AddRange(Toolchain.References);
        test.TestState.AdditionalFiles.AddRange(Graphs(name).Select(file => (file.Key, SourceText.From(file.Value))));
        Assert.Equal(
            Directory.GetFiles(Path.Combine(Root, name), "*.g.cs").Select(Path.GetFileName).Order(),
            Generate(name).Select(file => file.Name).Order()
        );
        foreach ((string file, _) in Generate(name))
        {
            test.TestState.GeneratedSources.Add(
                (Toolchain.Generator, file, SourceText.From(File.ReadAllText(Path.Combine(Root, name, file)), Encoding.UTF8))
            );
        }

        await test.RunAsync();
    }

    [Theory]
    [InlineData("fi-FI")]
    [InlineData("tr-TR")]
    public void Output_is_the_same_in_any_culture(string culture)
    {
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = new CultureInfo(culture);
        Assert.Equal(",", CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator);
        foreach (string name in Cases)
        {
            Assert.All(Generate(name), file => Assert.Equal(File.ReadAllText(Path.Combine(Root, name, file.Name)), file.Text));
        }
    }

    private static string Input(string name) => File.ReadAllText(Path.Combine(Root, name, "Input.cs"));

    private static Dictionary<string, string> Graphs(string name) =>
        Directory.GetFiles(Path.Combine(Root, name), "*.json").ToDictionary(path => Path.GetFileName(path), File.ReadAllText);

    private static List<(string Name, string Text)> Generate(string name) =>
        [
            .. new TestProject(Input(name)) { Name = "TestProject", Files = Graphs(name) }
                .Build()
                .Clean()
                .Generated.GeneratedSources.Select(file => (file.HintName, file.SourceText.ToString())),
        ];

    private sealed class GeneratorCheck : CSharpSourceGeneratorTest<EmptySourceGeneratorProvider, DefaultVerifier>
    {
        public GeneratorCheck() => ReferenceAssemblies = new ReferenceAssemblies("net10.0");

        protected override IEnumerable<Type> GetSourceGenerators() => [Toolchain.Generator];

        protected override CompilationOptions CreateCompilationOptions() => TestProject.Options;

        protected override ParseOptions CreateParseOptions() => new TestProject().ParseOptions;
    }
}
