using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Declarations;

/// <summary>Finds the types that declare something for a host, and emits a class for each.</summary>
internal static class DeclarationPipeline
{
    /// <summary>The reader of each kind of declaration. It returns null for a type that is too broken to generate code for.</summary>
    private static readonly (string Attribute, Func<ParseContext, AttributeData, DeclarationModel?> Parse)[] Parsers =
    [
        ("NodeSdk.Hosting.ApplicationEventAttribute", EventModel.Parse),
        (ExtensionModel.Attribute, ExtensionModel.Parse),
        ("NodeSdk.Hosting.ModelOwnerAttribute", OwnerModel.Parse),
    ];

    /// <summary>Registers the output of each declaration, and returns the names of the generated classes.</summary>
    public static IncrementalValuesProvider<string> Register(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<DeclarationModel> declarations = Parsers
            .Select(parser => Find(context, parser.Attribute, parser.Parse))
            .Aggregate(Concat)
            .Where(static model => model is not null)!;

        context.RegisterSourceOutput(declarations, static (output, model) =>
            output.AddSource($"{model.Kind}/{Identifiers.FileName(model.DisplayName)}", Emit(model))
        );
        return declarations.Select(static (model, _) => model.GeneratedName);
    }

    /// <summary>Reports what is wrong with the declarations of one type.</summary>
    public static void Check(Compilation compilation, INamedTypeSymbol type, Action<Diagnostic> report, CancellationToken cancellationToken)
    {
        foreach (var (attribute, parse) in Parsers.Where(parser => type.FindAttribute(parser.Attribute) is not null))
        {
            foreach (
                Diagnostic diagnostic in ParseContext.Parse(compilation, type, attribute, parse, cancellationToken).Context.Diagnostics
            )
            {
                report(diagnostic);
            }
        }
    }

    private static IncrementalValuesProvider<DeclarationModel?> Find(
        IncrementalGeneratorInitializationContext context,
        string attribute,
        Func<ParseContext, AttributeData, DeclarationModel?> parse
    ) =>
        context.SyntaxProvider.ForAttributeWithMetadataName(
            attribute,
            static (syntax, _) => syntax is TypeDeclarationSyntax,
            (found, token) => ParseContext.Parse(found.SemanticModel.Compilation, found.TargetSymbol, attribute, parse, token).Model
        );

    private static IncrementalValuesProvider<T> Concat<T>(IncrementalValuesProvider<T> first, IncrementalValuesProvider<T> second) =>
        first.Collect().Combine(second.Collect()).SelectMany(static (both, _) => both.Left.AddRange(both.Right));

    private static SourceText Emit(DeclarationModel model)
    {
        CodeWriter code = CodeWriter.StartFile();
        if (model.AssemblyAttribute is { } attribute)
        {
            code.Gap().Line($"[assembly: global::NodeSdk.CompilerServices.{attribute}]");
        }

        code.Namespace(Identifiers.GeneratedNamespace(model.AssemblyName));
        using (code.GeneratedCodeAttribute().Block($"internal sealed class {model.GeneratedName} : {model.Kind}<{model.TypeName}>"))
        {
            code.Line($"public static readonly {model.GeneratedName} Instance = new();");
            JsonLiterals.WriteUtf8Property(code, "Metadata", NodeValue.ParseTrusted(model.Metadata));
            model.WriteMembers(code.Gap());
        }

        return code.ToSourceText();
    }
}
