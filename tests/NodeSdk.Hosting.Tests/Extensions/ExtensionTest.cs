using System.Collections.Concurrent;
using System.IO.Compression;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting.Tests.Extensions;

/// <summary>
/// Builds real extensions with the compiler and the generator, and zips them into the host's folder. The analyzers do not run,
/// so an extension can try what it has not declared. In its code, <c>Say(text)</c> adds to <see cref="Said"/>.
/// </summary>
public abstract class ExtensionTest : HostTest
{
    private const string Usings = """
        using System; using System.IO; using System.Net.Http; using System.Threading; using System.Threading.Tasks;
        using Microsoft.AspNetCore.Http; using Microsoft.Extensions.Configuration; using Microsoft.Extensions.DependencyInjection;
        using NodeSdk; using NodeSdk.Hosting; using static Tested.Test;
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
        // An extension cannot reference this assembly, so it finds the callback in the AppContext.
        Func<string, Task> say = text =>
        {
            Said.Enqueue(text);
            return Gate.Task;
        };
        AppContext.SetData(_channel, say);
        Options = options => options.Extensions.Paths.Add(Directory.CreateDirectory(Folder["extensions"]).FullName);
    }

    private protected ConcurrentQueue<string> Said { get; } = new();

    /// <summary>Completes the task that <c>Say</c> returns, and so releases the extensions that wait for it.</summary>
    private protected TaskCompletionSource Gate { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Writes the source of an extension that says each step of its lifecycle.</summary>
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
                public void BindServices(IServiceCollection services, IConfiguration settings) =>
                    services.AddSingleton(new Version("{{version}}"));
                public async Task LoadAsync(ExtensionContext context, CancellationToken token) { Say("load {{id}}"); {{load}} }
                public async Task ActivateAsync(CancellationToken token) => Say($"activate {{id}} {++_activations}");
                public async Task DeactivateAsync(CancellationToken token) => Say("deactivate {{id}}");
                public async Task UnloadAsync(CancellationToken token) => Say("unload {{id}}");
            }
            """;

    /// <summary>Writes the source of a node that returns its extension's version, after running <paramref name="work"/>.</summary>
    private protected static string Node(string id, string work = "") =>
        $$"""
            public readonly record struct Gave(string Value);
            [NodeProcessor("{{id}}", "helpers")]
            public sealed class Node(Version version) : IAsyncNode<None, Gave>
            {
                public async ValueTask<NodeResult<Gave>> ProcessAsync(None p, NodeContext context)
                {
                    string value = version.ToString();
                    {{work}}
                    return new Gave(value);
                }
            }
            """;

    /// <summary>Writes a graph of one node of this type, whose value is the graph's output.</summary>
    private protected static string Using(string type) => GraphText($"{{'id':'n','type':'{type}'}}", "", "value=n.value");

    /// <summary>Compiles source, inside a namespace with the library's name, and asserts that it has no errors.</summary>
    private protected Library Build(string name, string source, params Library[] references)
    {
        string file = $$"""
            {{Usings}}
            namespace Tested
            {
                static class Test
                {
                    public static Task Say(string text) => ((Func<string, Task>)AppContext.GetData("{{_channel}}"))(text);
                }
            }
            namespace {{name}} { {{source}} }
            """;
        var written = CSharpCompilation.Create(
            name,
            [CSharpSyntaxTree.ParseText(file)],
            [.. Platform, .. references.Select(library => MetadataReference.CreateFromImage(library.Image))],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
        );
        var driver = CSharpGeneratorDriver.Create((IIncrementalGenerator)Activator.CreateInstance(Generator)!);
        driver.RunGeneratorsAndUpdateCompilation(written, out Compilation generated, out _);

        using var image = new MemoryStream();
        var panel = new ResourceDescription(
            "extension-assets/ui/panel.js",
            () => new MemoryStream("export {}"u8.ToArray()),
            isPublic: true
        );
        EmitResult result = generated.Emit(image, manifestResources: [panel]);
        Assert.Empty(result.Diagnostics.Where(problem => problem.Severity == DiagnosticSeverity.Error).Select(error => error.ToString()));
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

        // The zip is moved into place, so that the host never sees half of it.
        Directory.CreateDirectory(Folder["extensions"]);
        File.Move(Folder["building.zip"], Folder[$"extensions/{file}.zip"], overwrite: true);
    }

    /// <summary>Makes the host read the extensions folder now, without waiting for it to notice a change.</summary>
    private protected Task Reload() => Service<ExtensionManager>().ReloadAsync();

    private protected async Task<NodeValue> Status(string id) =>
        (await Http.Get("/api/ext/status"))["extensions"].GetArray().Single(extension => extension["id"] == id);

    /// <summary>Returns what the extensions have said, and forgets it.</summary>
    private protected string[] TakeSaid()
    {
        string[] said = [.. Said];
        Said.Clear();
        return said;
    }

    /// <summary>A compiled assembly, and those that are zipped with it.</summary>
    private protected sealed record Library(string Name, byte[] Image, Library[] References);
}
