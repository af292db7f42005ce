using System.Collections.Concurrent;
using System.IO.Compression;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting.Tests.Extensions;

/// <summary>
/// Builds real extensions with the compiler and the generator, and zips them into the host's folder. The analyzers do not run,
/// so an extension can try what it has not declared. In its code, <c>Say(text)</c> adds to <see cref="Said"/>.
/// </summary>
public abstract class ExtensionTest : HostTest
{
    private const string Usings = """
        using System; using System.IO; using System.Net.Http; using System.Threading; using System.Threading.Tasks; using Microsoft.AspNetCore.Http;
        using Microsoft.Extensions.Configuration; using Microsoft.Extensions.DependencyInjection; using NodeSdk; using NodeSdk.Hosting; using static Tested.Test;
        """;

    private static readonly MetadataReference[] Platform =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !path.EndsWith("Tests.dll", StringComparison.Ordinal) && !path.Contains("EntityFrameworkCore"))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private static readonly Type Generator = Assembly
        .LoadFrom(Repository.Metadata("Generator"))
        .GetType("NodeSdk.Generators.NodeGenerator")!;

    private readonly string _channel = Guid.NewGuid().ToString();

    private protected ExtensionTest()
    {
        AppContext.SetData(
            _channel,
            (Func<string, Task>)(
                text =>
                {
                    Said.Enqueue(text);
                    return Gate.Task;
                }
            )
        );
        Options = options => options.Extensions.Paths.Add(Directory.CreateDirectory(Folder["extensions"]).FullName);
    }

    private protected ConcurrentQueue<string> Said { get; } = new();

    /// <summary>What <c>Say</c> returns.</summary>
    private protected TaskCompletionSource Gate { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>An extension that says each step of its life.</summary>
    private protected static string Plugin(
        string id,
        string version = "1.0.0",
        string attribute = "",
        string load = "",
        string permissions = ""
    ) =>
        $$"""
            [NodeExtension("{{id}}", "{{version}}", Permissions = ["nodes:register", {{permissions}}] {{attribute}})]
            public sealed class Plugin : IExtension
            {
                int _activations;
                public void BindServices(IServiceCollection services, IConfiguration settings) => services.AddSingleton(new Version("{{version}}"));
                public async Task LoadAsync(ExtensionContext context, CancellationToken token) { Say("load {{id}}"); {{load}} }
                public async Task ActivateAsync(CancellationToken token) => Say($"activate {{id}} {++_activations}");
                public async Task DeactivateAsync(CancellationToken token) => Say("deactivate {{id}}");
                public async Task UnloadAsync(CancellationToken token) => Say("unload {{id}}");
            }
            """;

    /// <summary>A node that gives its extension's version, after <paramref name="work"/>.</summary>
    private protected static string Node(string id, string work = "") =>
        $$"""
            public readonly record struct Gave(string Value);
            [NodeProcessor("{{id}}", "helpers")]
            public sealed class Node(Version version) : IAsyncNode<None, Gave>
            {
                public async ValueTask<NodeResult<Gave>> ProcessAsync(None p, NodeContext context) { string value = version.ToString(); {{work}} return new Gave(value); }
            }
            """;

    private protected static string Using(string type) => GraphText($"{{'id':'n','type':'{type}'}}", "", "value=n.value");

    private protected Library Build(string name, string source, params Library[] references)
    {
        source =
            $$"""{{Usings}} namespace Tested { static class Test { public static Task Say(string text) => ((Func<string, Task>)AppContext.GetData("{{_channel}}"))(text); } } namespace {{name}} { {{source}} }""";
        var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary);
        CSharpGeneratorDriver
            .Create((IIncrementalGenerator)Activator.CreateInstance(Generator)!)
            .RunGeneratorsAndUpdateCompilation(
                CSharpCompilation.Create(
                    name,
                    [CSharpSyntaxTree.ParseText(source)],
                    [.. Platform, .. references.Select(library => MetadataReference.CreateFromImage(library.Image))],
                    options
                ),
                out Compilation compilation,
                out _
            );
        using var image = new MemoryStream();
        Assert.Empty(
            compilation
                .Emit(
                    image,
                    manifestResources: [new("extension-assets/ui/panel.js", () => new MemoryStream("export {}"u8.ToArray()), true)]
                )
                .Diagnostics.Where(problem => problem.Severity == DiagnosticSeverity.Error)
                .Select(problem => problem.ToString())
        );
        return new Library(name, image.ToArray(), references);
    }

    private protected void Install(string file, Library library) =>
        Install(file, library.References.Prepend(library).Select(part => (part.Name + ".dll", part.Image)));

    private protected void Install(string file, IEnumerable<(string Name, byte[] Content)> entries)
    {
        using (ZipArchive zip = ZipFile.Open(Folder["building.zip"], ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in entries)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        File.Move(
            Folder["building.zip"],
            Path.Combine(Directory.CreateDirectory(Folder["extensions"]).FullName, file + ".zip"),
            overwrite: true
        );
    }

    /// <summary>Does at once what the host's next look at the folder would.</summary>
    private protected Task Reload() => Service<ExtensionManager>().ReloadAsync();

    private protected async Task<NodeValue> Status(string id) =>
        (await Http.Get("/api/ext/status"))["extensions"].GetArray().Single(extension => extension["id"] == id);

    private protected string[] TakeSaid()
    {
        string[] said = [.. Said];
        Said.Clear();
        return said;
    }

    private protected sealed record Library(string Name, byte[] Image, Library[] References);
}
