using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Simplification;

namespace NodeSdk.CodeFixes;

/// <summary>Offers the converters that a project can reach for a type, or else a new one.</summary>
internal static class ConverterActions
{
    private const string Serialization = "System.Text.Json.Serialization";

    public static IEnumerable<CodeAction> For(Document document, Location port, Loss loss, CancellationToken cancellationToken)
    {
        INamedTypeSymbol[] classes = [.. FindClasses(loss, cancellationToken)];
        INamedTypeSymbol[] fitting = [.. classes.Where(one => Converts(one, loss))];
        foreach (INamedTypeSymbol converter in fitting.Concat(classes.Where(one => IsCompanionFactory(one, loss))))
        {
            string title = $"Convert '{loss.Type.Name}' with '{converter.ToDisplayString()}'";
            yield return CodeAction.Create(title, token => RegisterAsync(document, loss, Attributes.FullName(converter), token), title);
        }

        if (fitting.Length == 0)
        {
            string title = $"Add a converter for '{loss.Type.Name}'";
            yield return CodeAction.Create(title, token => AddAsync(document, port, loss, token), title);
        }
    }

    /// <summary>Whether generated code can create a converter.</summary>
    public static bool CanCreate(INamedTypeSymbol converter, Compilation compilation) =>
        converter is { TypeKind: TypeKind.Class, IsAbstract: false, IsFileLocal: false }
        && converter.InstanceConstructors.Any(constructor =>
            constructor.Parameters.All(parameter => parameter.IsOptional)
            && compilation.IsSymbolAccessibleWithin(constructor, compilation.Assembly)
        );

    /// <summary>Lists the classes of the assemblies that know the type. A generic one gets the type's own type arguments.</summary>
    private static IEnumerable<INamedTypeSymbol> FindClasses(Loss loss, CancellationToken cancellationToken)
    {
        IAssemblySymbol home = loss.Type.ContainingAssembly;
        IEnumerable<IAssemblySymbol> libraries = loss.Compilation.SourceModule.ReferencedAssemblySymbols.Where(library =>
            library.IsSame(home) || library.Modules.Any(module => module.ReferencedAssemblies.Any(other => other.Name == home.Name))
        );
        foreach (INamedTypeSymbol type in libraries.Prepend(loss.Compilation.Assembly).SelectMany(one => one.GlobalNamespace.AllTypes()))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (
                (type.Arity == 0 || type.Arity == loss.Type.Arity)
                && type.ContainingType is not { IsGenericType: true }
                && CanCreate(type, loss.Compilation)
            )
            {
                yield return type.Arity == 0 ? type : type.Construct([.. loss.Type.TypeArguments]);
            }
        }
    }

    private static bool Converts(INamedTypeSymbol converter, Loss loss) =>
        converter
            .SelfAndBaseTypes()
            .Any(loss.Compilation.GetTypeByMetadataName(Serialization + ".JsonConverter`1")!.Construct(loss.Type).IsSame);

    /// <summary>
    /// Whether a class is a factory of converters in a package that is named after the type's, as NodaTime.Serialization.SystemTextJson
    /// is. Which types a factory converts cannot be seen without running it.
    /// </summary>
    private static bool IsCompanionFactory(INamedTypeSymbol converter, Loss loss) =>
        converter.Arity == 0
        && converter.ContainingAssembly.Name.StartsWith(loss.Type.ContainingAssembly.Name + ".", StringComparison.Ordinal)
        && converter.SelfAndBaseTypes().Any(loss.Compilation.GetTypeByMetadataName(Serialization + ".JsonConverterFactory").IsSame);

    private static async Task<Document> RegisterAsync(Document document, Loss loss, string converter, CancellationToken cancellationToken)
    {
        var file = (CompilationUnitSyntax)(await document.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false))!;
        return document.WithSyntaxRoot(Attributes.Register(file, loss.Type, converter));
    }

    /// <summary>Adds a file beside the port's, with the attribute and a converter whose two methods are left to the user.</summary>
    private static async Task<Solution> AddAsync(Document document, Location port, Loss loss, CancellationToken cancellationToken)
    {
        SemanticModel semantics = (await document.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false))!;
        ISymbol? owner = semantics.GetEnclosingSymbol(port.SourceSpan.Start, cancellationToken);
        INamespaceSymbol space = owner as INamespaceSymbol ?? owner?.ContainingNamespace ?? loss.Compilation.GlobalNamespace;
        string name = loss.Type.Name + "Converter";
        for (
            int number = 2;
            !space.GetTypeMembers(name).IsEmpty || document.Project.Documents.Any(one => one.Name == name + ".cs");
            number++
        )
        {
            name = $"{loss.Type.Name}Converter{number}";
        }

        // A project that references this one uses the converter too.
        string access = loss.Type.DeclaredAccessibility == Accessibility.Public ? "public" : "internal";
        string type = Attributes.FullName(loss.Type);
        string prefix = space.IsGlobalNamespace ? "" : space.ToDisplayString() + ".";
        string header = space.IsGlobalNamespace ? "" : $"namespace {space.ToDisplayString()};\n\n";
        string source = $$"""
            using System.Text.Json;
            using System.Text.Json.Serialization;

            [assembly: global::NodeSdk.NodeConverter(typeof({{type}}), typeof(global::{{prefix}}{{name}}))]

            {{header}}{{access}} sealed class {{name}} : JsonConverter<{{type}}>
            {
                public override {{type}} Read(ref Utf8JsonReader reader, global::System.Type type, JsonSerializerOptions options) =>
                    throw new global::System.NotImplementedException();

                public override void Write(Utf8JsonWriter writer, {{type}} value, JsonSerializerOptions options) =>
                    throw new global::System.NotImplementedException();
            }

            """;
        SyntaxNode file = SyntaxFactory.ParseCompilationUnit(source).WithAdditionalAnnotations(Formatter.Annotation, Simplifier.Annotation);
        string? path = document.FilePath is null ? null : Path.Combine(Path.GetDirectoryName(document.FilePath)!, name + ".cs");
        return document.Project.AddDocument(name + ".cs", file, document.Folders, path).Project.Solution;
    }
}
