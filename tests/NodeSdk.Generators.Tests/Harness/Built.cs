using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using NodeSdk.CompilerServices;

namespace NodeSdk.Generators.Tests.Harness;

/// <summary>The result of building a <see cref="TestProject"/>, with its errors and warnings.</summary>
internal sealed record Built(TestProject Project, Compilation Compilation, GeneratorRunResult Generated, Diagnostic[] Diagnostics)
{
    public Diagnostic[] Hints { get; init; } = [];

    public byte[] Image
    {
        get
        {
            using var image = new MemoryStream();
            Assert.Empty(Compilation.Emit(image).Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error).Select(d => d.ToString()));
            return image.ToArray();
        }
    }

    public Assembly Assembly => field ??= LoadInto(new AssemblyLoadContext(Project.Name, isCollectible: false));

    public Type CatalogClass => Assembly.GetType(Assembly.GetCustomAttribute<GeneratedCatalogAttribute>()!.ClassName.Replace("@", ""))!;

    public NodeCatalog Catalog => (NodeCatalog)CatalogClass.GetProperty("All")!.GetValue(null)!;

    /// <summary>Asserts that the build had no error and no warning.</summary>
    public Built Clean()
    {
        Assert.True(Diagnostics.Length == 0, string.Join("\n", Diagnostics.Take(10).Select(Describe)));
        return this;
    }

    /// <summary>Returns the text of the one generated file whose name contains <paramref name="name"/>.</summary>
    public string GeneratedText(string name) =>
        Generated.GeneratedSources.Single(source => source.HintName.Contains(name)).SourceText.ToString();

    private static string Describe(Diagnostic diagnostic)
    {
        int line = diagnostic.Location.GetLineSpan().StartLinePosition.Line;
        return $"{diagnostic}\n{diagnostic.Location.SourceTree?.GetText().Lines[line]}";
    }

    private Assembly LoadInto(AssemblyLoadContext context)
    {
        foreach (Built library in Project.Libraries)
        {
            library.LoadInto(context);
        }

        return context.Assemblies.FirstOrDefault(loaded => loaded.GetName().Name == Project.Name)
            ?? context.LoadFromStream(new MemoryStream(Image));
    }
}
