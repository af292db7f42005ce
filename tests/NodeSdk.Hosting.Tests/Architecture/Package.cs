using System.Collections.Concurrent;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Hosting.Tests.Architecture;

/// <summary>A place in a package's source that names a type or a member.</summary>
internal sealed record Use(string File, int Line, string InType, ISymbol Symbol, bool IsAssigned)
{
    public INamedTypeSymbol Type => Symbol as INamedTypeSymbol ?? Symbol.ContainingType;

    public string Folder => Package.FolderOf(File);

    public override string ToString() => $"{File}({Line}) uses {Symbol}";
}

/// <summary>A shipped package, as its project file and the compiler see it.</summary>
internal sealed class Package
{
    private static readonly string[] ImplicitUsings =
    [
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Net.Http",
        "System.Threading",
        "System.Threading.Tasks",
    ];

    private static readonly ConcurrentDictionary<string, Package> Loaded = new();

    private readonly string _folder;
    private readonly XDocument _project;

    private Package(string name)
    {
        Name = name;
        _folder = Repository.PathOf($"src/{name}");
        _project = XDocument.Load(Path.Combine(_folder, name + ".csproj"));
    }

    public static IEnumerable<Package> All =>
        Directory.GetDirectories(Repository.PathOf("src"), "NodeSdk*").Select(folder => Named(Path.GetFileName(folder)));

    public string Name { get; }

    public IEnumerable<string> SourceFiles =>
        Directory
            .EnumerateFiles(_folder, "*.cs", SearchOption.AllDirectories)
            .Where(path => FolderOf(Relative(path)) is not ("obj" or "bin" or "web" or "content"));

    /// <summary>Every name in the source, bound by the compiler. Generated code is left out.</summary>
    public IReadOnlyList<Use> Uses => field ??= FindUses();

    public static Package Named(string name) => Loaded.GetOrAdd(name, _ => new Package(name));

    /// <summary>The first folder of a path within a package; empty for a file at its top.</summary>
    public static string FolderOf(string file) => file.Contains('/') ? file[..file.IndexOf('/')] : "";

    /// <summary>What the project file includes as items of one kind.</summary>
    public string[] Items(string kind) =>
        [.. _project.Descendants(kind).Select(item => (string?)item.Attribute("Include")).OfType<string>()];

    private string Relative(string path) => Path.GetRelativePath(_folder, path).Replace('\\', '/');

    private List<Use> FindUses()
    {
        SyntaxTree[] trees = [.. SourceFiles.Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: Relative(path)))];
        string usings = string.Concat(ImplicitUsings.Concat(Items("Using")).Select(name => $"global using {name};"));
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != Name)
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(Name, [.. trees, CSharpSyntaxTree.ParseText(usings)], references);

        List<Use> uses = [];
        foreach (SyntaxTree tree in trees)
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            foreach (SimpleNameSyntax name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                SymbolInfo info = model.GetSymbolInfo(name);
                ISymbol? symbol = info.Symbol ?? info.CandidateSymbols.FirstOrDefault();
                if (symbol is INamedTypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol)
                {
                    int line = name.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
                    string inType = name.Ancestors().OfType<BaseTypeDeclarationSyntax>().LastOrDefault()?.Identifier.Text ?? "";
                    bool isAssigned = name.Parent is AssignmentExpressionSyntax assignment && assignment.Left == name;
                    uses.Add(new Use(tree.FilePath, line, inType, symbol, isAssigned));
                }
            }
        }

        return uses;
    }
}
