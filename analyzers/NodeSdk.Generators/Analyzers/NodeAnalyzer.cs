using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Generators.Declarations;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Reports what the generator's parser finds wrong with a node's attribute, class and ports, or with a declaration.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NodeAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        Rules.UnknownCategory,
        Rules.MalformedId,
        Rules.MissingIdOrCategory,
        Rules.GlobalNamespace,
        Rules.NoNodeInterface,
        Rules.SeveralNodeInterfaces,
        Rules.UnusableClass,
        Rules.NoUsableConstructor,
        Rules.InvalidVersion,
        Rules.InvalidColor,
        Rules.InvalidTag,
        Rules.ReservedNamespace,
        Rules.InvalidMetadata,
        Rules.NotGenerated,
        Rules.UnsupportedType,
        Rules.NameClash,
        Rules.OutputNamedError,
        Rules.UnsettableParameter,
        Rules.InvalidInternal,
        Rules.InvalidDefault,
        Rules.MisplacedConstraint,
        Rules.MutablePort,
        Rules.UnknownDefault,
        Rules.EmptyRange,
        Rules.InvalidPattern,
        Rules.UnsupportedValidation,
        Rules.InvalidPortName,
        Rules.ConstantParameter,
        Rules.InvalidEvent,
        Rules.InvalidOwner,
        Rules.InvalidExtension,
    ];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // A node in a generated file would otherwise go missing from the catalog without a word.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterSymbolAction(AnalyzeType, SymbolKind.NamedType);
        context.RegisterSymbolAction(
            static type =>
                DeclarationPipeline.Check(type.Compilation, (INamedTypeSymbol)type.Symbol, type.ReportDiagnostic, type.CancellationToken),
            SymbolKind.NamedType
        );
        context.RegisterSyntaxNodeAction(AnalyzeCategory, SyntaxKind.AttributeTargetSpecifier);
    }

    private static void AnalyzeType(SymbolAnalysisContext context)
    {
        if (
            context.Symbol is not INamedTypeSymbol { TypeKind: TypeKind.Class } node
            || node.FindAttribute(Symbols.NodeProcessor) is not { } attribute
        )
        {
            return;
        }

        NodeModel? model = NodeParser.Parse(
            new ParseContext(context.Compilation, node, context.ReportDiagnostic, context.CancellationToken),
            attribute
        );
        IAssemblySymbol assembly = context.Compilation.Assembly;
        if (
            model is not null
            && NodeLibraries.CatalogOf(assembly) is not null
            && assembly.GetTypeByMetadataName(
                $"{Identifiers.GeneratedNamespace(model.AssemblyName)}.{NodeEmitter.DefinitionName(model.DisplayName)}"
            )
                is null
        )
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.NotGenerated, node.Locations[0], node.Name));
        }
    }

    private static void AnalyzeCategory(SyntaxNodeAnalysisContext context)
    {
        IEnumerable<AttributeData> definitions = context
            .Compilation.Assembly.GetAttributes()
            .Where(attribute =>
                attribute.AttributeClass.Is(Categories.Definition)
                && !attribute.HasErrors()
                && attribute.ApplicationSyntaxReference?.GetSyntax(context.CancellationToken).Parent == context.Node.Parent
            );
        foreach (AttributeData definition in definitions)
        {
            if (definition.Text("Name") is var name && !NodeIds.IsWord(name ?? ""))
            {
                context.ReportDiagnostic(
                    Diagnostic.Create(
                        Rules.InvalidMetadata,
                        definition.Location("name"),
                        $"'{name}' cannot be a category. Use lower-case letters, digits, hyphens and underscores."
                    )
                );
            }

            if (definition.Text("Color") is { } color && !NodeIds.IsColor(color))
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.InvalidColor, definition.Location("Color"), color));
            }
        }
    }
}
