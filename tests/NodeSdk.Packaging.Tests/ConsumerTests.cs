using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace NodeSdk.Packaging.Tests;

/// <summary>Builds projects that reference the packed packages.</summary>
[Collection(nameof(PackedFeed))]
public class ConsumerTests(PackedFeed packed)
{
    private const string Greeter = """
        using System.ComponentModel.DataAnnotations;
        using NodeSdk;

        namespace Acme;

        /// <summary>Says hello.</summary>
        [NodeProcessor("acme:greet", NodeCategory.Helpers)]
        internal sealed class Greet : INode<Greet.Parameters, Greet.Outputs>
        {
            public sealed record Person([property: MinLength(2)] string Name);

            public readonly record struct Parameters([Connectable] Person Person, [Configurable, MaxLength(9)] string Word = "Hello");

            public readonly record struct Outputs(string Text);

            public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs($"{p.Word}, {p.Person.Name}!");
        }
        """;

    [Fact]
    public async Task A_library_and_an_application_build_from_the_packages_with_no_trim_warning()
    {
        packed.WriteProject("Acme.Nodes", "NodeSdk", "<IsAotCompatible>true</IsAotCompatible>");
        packed.Folder.Write("Acme.Nodes/Greet.cs", Greeter);
        string application = packed.WriteProject(
            "Acme.Host",
            "NodeSdk.CommandLine",
            "<OutputType>Exe</OutputType><NodeCatalogName>Known</NodeCatalogName>",
            """<ProjectReference Include="../Acme.Nodes/Acme.Nodes.csproj" />"""
        );
        packed.Folder.Write(
            "Acme.Host/Program.cs",
            "return await NodeSdk.CommandLine.NodeCommandLine.RunAsync(args, Acme.Host.Known.All);"
        );
        packed.Folder.Write(
            "Acme.Host/hello.graph.json",
            """
            { "inputs": { "who": { "default": { "name": "Åsa" } } }, "nodes": [{ "id": "g", "type": "acme:greet" }],
              "edges": [{ "from": "inputs.who", "to": "g.person" }], "outputs": { "text": "g.text" } }
            """
        );

        Finished run = (await Shell.RunAsync(application, "dotnet", "run", "--", "run", "hello.graph.json")).Succeeded();
        Assert.Equal("""{"status":"completed","outputs":{"text":"Hello, Åsa!"}}""", run.Out.Trim());
    }

    [Fact]
    public async Task A_mistake_fails_the_build_and_trim_warnings_elsewhere_are_left_alone()
    {
        string folder = packed.WriteProject("Broken", "NodeSdk", "<IsAotCompatible>true</IsAotCompatible>");
        packed.Folder.Write(
            "Broken/Greet.cs",
            Greeter.Replace("NodeCategory.Helpers", "\"helper\"") + "\npublic sealed record Form([property: MinLength(2)] string Name);"
        );

        Finished build = await Shell.RunAsync(folder, "dotnet", "build");
        IEnumerable<string> errors = Regex
            .Matches(build.Out, @"([^/\\\n]+): (error \w+)")
            .Select(error => $"{error.Groups[1]} {error.Groups[2]}")
            .Distinct()
            .Order();
        Assert.Equal(["Greet.cs(18,38) error IL2026", "Greet.cs(7,30) error NODE002"], errors);
    }

    [Fact]
    public async Task Graph_files_are_checked_by_the_build_unless_that_is_turned_off()
    {
        string folder = packed.WriteProject("Wiring", "NodeSdk");
        packed.Folder.Write("Wiring/Greet.cs", Greeter);
        packed.Folder.Write(
            "Wiring/flows/bad.graph.json",
            System.Text.Encoding.Unicode.GetBytes("\uFEFF{ \"nodes\": [\r\n  { \"id\": \"g\", \"type\": \"acme:gret\" }] }")
        );
        Assert.Contains("bad.graph.json(2,24): error NODE103", (await Shell.RunAsync(folder, "dotnet", "build")).Out);
        (await Shell.RunAsync(folder, "dotnet", "build", "-p:CompileGraphs=false")).Succeeded();
    }

    [Fact]
    public void The_core_package_carries_the_analyzers_and_depends_only_on_logging()
    {
        using ZipArchive package = ZipFile.OpenRead(Path.Combine(packed.Feed, $"NodeSdk.{packed.Version}.nupkg"));
        IEnumerable<string> projects = Directory.GetDirectories(Repository.PathOf("analyzers")).Select(folder => Path.GetFileName(folder));
        IEnumerable<string> files = package.Entries.Select(entry => entry.FullName);
        Assert.Equal(
            projects.Select(project => $"analyzers/dotnet/cs/{project}.dll").Order(),
            files.Where(name => name.StartsWith("analyzers", StringComparison.Ordinal)).Order()
        );

        XDocument manifest = XDocument.Load(package.GetEntry("NodeSdk.nuspec")!.Open());
        XElement dependency = Assert.Single(manifest.Descendants(), element => element.Name.LocalName == "dependency");
        Assert.Equal("Microsoft.Extensions.Logging.Abstractions", dependency.Attribute("id")!.Value);
    }
}
