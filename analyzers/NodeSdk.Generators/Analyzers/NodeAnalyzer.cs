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
        context.RegisterSymbolAction(AnalyzeDeclaration, SymbolKind.NamedType);
        context.RegisterSyntaxNodeAction(AnalyzeCategory, SyntaxKind.AttributeTargetSpecifier);
    }

    private static void AnalyzeType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (type.TypeKind != TypeKind.Class || type.FindAttribute(Symbols.NodeProcessor) is not { } attribute)
        {
            return;
        }

        var parsing = new ParseContext(context.Compilation, type, context.ReportDiagnostic, context.CancellationToken);
        if (NodeParser.Parse(parsing, attribute) is { } model && WasMissedByGenerator(model, context.Compilation.Assembly))
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.NotGenerated, type.Locations[0], type.Name));
        }
    }

    /// <summary>Whether the generator ran but wrote nothing for a valid node. Unlike an analyzer, it cannot see generated code.</summary>
    private static bool WasMissedByGenerator(NodeModel node, IAssemblySymbol assembly)
    {
        string definition = $"{Identifiers.GeneratedNamespace(node.AssemblyName)}.{NodeEmitter.DefinitionName(node.DisplayName)}";
        return NodeLibraries.CatalogOf(assembly) is not null && assembly.GetTypeByMetadataName(definition) is null;
    }

    private static void AnalyzeDeclaration(SymbolAnalysisContext context) =>
        DeclarationPipeline.Check(
            context.Compilation,
            (INamedTypeSymbol)context.Symbol,
            context.ReportDiagnostic,
            context.CancellationToken
        );

    private static void AnalyzeCategory(SyntaxNodeAnalysisContext context)
    {
        IEnumerable<AttributeData> definitions = context
            .Compilation.Assembly.GetAttributes()
            .Where(attribute => attribute.AttributeClass.Is(Categories.Definition) && !attribute.HasErrors())
            .Where(attribute => attribute.ApplicationSyntaxReference?.GetSyntax(context.CancellationToken).Parent == context.Node.Parent);
        foreach (AttributeData definition in definitions)
        {
            string name = definition.Text("Name") ?? "";
            if (!NodeIds.IsWord(name))
            {
                string message = $"'{name}' cannot be a category. Use lower-case letters, digits, hyphens and underscores.";
                context.ReportDiagnostic(Diagnostic.Create(Rules.InvalidMetadata, definition.Location("name"), message));
            }

            if (definition.Text("Color") is { } color && !NodeIds.IsColor(color))
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.InvalidColor, definition.Location("Color"), color));
            }
        }
    }
}
