using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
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
        Rules.LostState,
        Rules.IgnoredJsonAttribute,
        Rules.GeneratedMembers,
        Rules.UnappliedConverter,
        Rules.SharedPort,
        Rules.InvalidMethod,
        Rules.InvalidEvent,
        Rules.InvalidOwner,
        Rules.InvalidExtension,
    ];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // A node in a generated file would otherwise go missing from the catalog without a word.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterSymbolAction(AnalyzeNode, SymbolKind.NamedType, SymbolKind.Method);
        context.RegisterSyntaxNodeAction(AnalyzeLocalFunction, SyntaxKind.LocalFunctionStatement);
        context.RegisterSymbolAction(AnalyzeDeclaration, SymbolKind.NamedType);
        context.RegisterSyntaxNodeAction(AnalyzeCategory, SyntaxKind.AttributeTargetSpecifier);
    }

    private static void AnalyzeNode(SymbolAnalysisContext context)
    {
        ISymbol node = context.Symbol;
        if (!NodeParser.IsNode(node))
        {
            return;
        }

        (NodeModel? model, ParseContext parsing) = NodeParser.Parse(context.Compilation, node, context.CancellationToken);
        foreach (Diagnostic diagnostic in parsing.Diagnostics)
        {
            context.ReportDiagnostic(diagnostic);
        }

        if (model is null)
        {
            return;
        }

        if (WasMissedByGenerator(model, context.Compilation.Assembly))
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.NotGenerated, node.Locations[0], node.Name));
        }
        else if (parsing.HasPartialTypes && GeneratedMembers.FindPort(model, context.Compilation.Assembly) is { } port)
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.GeneratedMembers, node.Locations[0], port, node.Name));
        }
    }

    /// <summary>Reports a local function with the attribute. In top-level statements it looks just like a method.</summary>
    private static void AnalyzeLocalFunction(SyntaxNodeAnalysisContext context)
    {
        if (
            context.Node is LocalFunctionStatementSyntax { AttributeLists.Count: > 0 } syntax
            && context.SemanticModel.GetDeclaredSymbol(syntax, context.CancellationToken) is { } function
            && function.FindAttribute(Symbols.NodeProcessor) is not null
        )
        {
            const string Fault = "it is a local function, which generated code cannot call. Move it into a static class";
            context.ReportDiagnostic(Diagnostic.Create(Rules.InvalidMethod, function.Locations[0], function.Name, Fault));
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
