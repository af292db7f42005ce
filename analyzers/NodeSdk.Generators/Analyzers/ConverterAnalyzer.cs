using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Checks each use of <c>[NodeConverter]</c>.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ConverterAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.InvalidConverter];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterSyntaxNodeAction(Analyze, SyntaxKind.Attribute);
    }

    private static void Analyze(SyntaxNodeAnalysisContext context)
    {
        var syntax = (AttributeSyntax)context.Node;
        if (!syntax.Name.ToString().Contains("NodeConverter"))
        {
            return;
        }

        AttributeData[] all = [.. AttributesBeside(syntax, context)];
        AttributeData? attribute = Array.Find(all, one => one.ApplicationSyntaxReference?.GetSyntax(context.CancellationToken) == syntax);
        if (attribute is null || !attribute.AttributeClass.Is(RegisteredConverters.Attribute) || attribute.HasErrors())
        {
            return;
        }

        string? fault =
            syntax.Parent?.Parent is CompilationUnitSyntax ? FindFaultOnAssembly(attribute, context) : FindFaultElsewhere(attribute, all);
        if (fault is null && attribute.Text("Schema") is { } schema && ConverterParser.FindSchemaFault(schema) is { } schemaFault)
        {
            fault = $"its schema is not valid. {schemaFault.TrimEnd('.')}";
        }

        if (fault is not null)
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.InvalidConverter, syntax.GetLocation(), fault));
        }
    }

    /// <summary>Lists the attributes of what an attribute stands on. A positional member has those of its parameter and its property.</summary>
    private static IEnumerable<AttributeData> AttributesBeside(AttributeSyntax syntax, SyntaxNodeAnalysisContext context)
    {
        SyntaxNode? owner = syntax.Parent?.Parent;
        if (owner is CompilationUnitSyntax or null)
        {
            return context.Compilation.Assembly.GetAttributes();
        }

        SyntaxNode declaration = owner is FieldDeclarationSyntax variables ? variables.Declaration.Variables[0] : owner;
        ISymbol? symbol = context.SemanticModel.GetDeclaredSymbol(declaration, context.CancellationToken);
        IEnumerable<ISymbol> namesakes = symbol is IParameterSymbol ? symbol.ContainingType.GetMembers(symbol.Name) : [];
        return symbol is null ? [] : namesakes.Prepend(symbol).SelectMany(one => one.GetAttributes());
    }

    private static string? FindFaultOnAssembly(AttributeData attribute, SyntaxNodeAnalysisContext context)
    {
        if (attribute.Positional(0) is not ITypeSymbol type)
        {
            return "on an assembly it needs a type and its converter";
        }

        if (type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T)
        {
            return "it applies to the nullable type too, so name the type without the question mark";
        }

        if (RegisteredConverters.Find(context.Compilation, type) != attribute)
        {
            return $"an earlier one gives '{type.ShortName()}' a converter already";
        }

        return ConverterParser.FindFault(new ParseContext(context.Compilation, type, context.CancellationToken), attribute, type);
    }

    private static string? FindFaultElsewhere(AttributeData attribute, AttributeData[] beside)
    {
        if (attribute.ConstructorArguments.Length > 0)
        {
            return "it takes a type and a converter only on an assembly. Here, name the converter with [JsonConverter]";
        }

        return ConverterParser.FindJsonConverter(beside) is null ? "there is no [JsonConverter] beside it to apply" : null;
    }
}
