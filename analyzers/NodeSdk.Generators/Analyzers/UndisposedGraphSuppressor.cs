using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using NodeSdk.Generators.Graphs;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>
/// Suppresses the .NET analyzers' warnings about a graph that is not disposed. Most graphs have nothing to dispose or last as long as the
/// process, and a program that was written before graphs were disposable must still build with warnings as errors.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UndisposedGraphSuppressor : DiagnosticSuppressor
{
    private const string Reason = "Disposing a graph is optional. It only disposes those of its nodes that are disposable.";

    private static readonly SuppressionDescriptor OwnerIsNotDisposable = new("NODESPR002", "CA1001", Reason);
    private static readonly SuppressionDescriptor LocalIsNotDisposed = new("NODESPR003", "CA2000", Reason);
    private static readonly SuppressionDescriptor FieldIsNotDisposed = new("NODESPR004", "CA2213", Reason);

    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
    [OwnerIsNotDisposable, LocalIsNotDisposed, FieldIsNotDisposed];

    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (Diagnostic diagnostic in context.ReportedDiagnostics)
        {
            if (diagnostic.Location.SourceTree is { } tree && IsOnlyAboutGraphs(context, tree, diagnostic))
            {
                SuppressionDescriptor descriptor = SupportedSuppressions.First(known => known.SuppressedDiagnosticId == diagnostic.Id);
                context.ReportSuppression(Suppression.Create(descriptor, diagnostic));
            }
        }
    }

    private static bool IsOnlyAboutGraphs(SuppressionAnalysisContext context, SyntaxTree tree, Diagnostic diagnostic)
    {
        SyntaxNode syntax = tree.GetRoot(context.CancellationToken).FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true);
        SemanticModel semantics = context.GetSemanticModel(tree);
        return semantics.GetDeclaredSymbol(syntax, context.CancellationToken) switch
        {
            INamedTypeSymbol owner => OwnsOnlyGraphs(context, owner),
            IFieldSymbol field => IsGraph(field.Type),
            IPropertySymbol property => IsGraph(property.Type),
            _ => IsGraph(semantics.GetTypeInfo(syntax, context.CancellationToken).Type),
        };
    }

    private static bool OwnsOnlyGraphs(SuppressionAnalysisContext context, INamedTypeSymbol owner)
    {
        ITypeSymbol?[] owned =
        [
            .. owner
                .DeclaringSyntaxReferences.Select(part => part.GetSyntax(context.CancellationToken))
                .SelectMany(part => part.DescendantNodes(inner => inner == part || inner is not TypeDeclarationSyntax))
                .OfType<BaseObjectCreationExpressionSyntax>()
                .Select(creation => context.GetSemanticModel(creation.SyntaxTree).GetOperation(creation, context.CancellationToken))
                .Where(creation => IsDisposable(creation?.Type) && IsKeptInInstance(creation!))
                .Select(creation => creation!.Type),
        ];
        return owned.Length > 0 && owned.All(IsGraph);
    }

    private static bool IsKeptInInstance(IOperation value) =>
        value.Parent switch
        {
            IConversionOperation or IConditionalOperation or ICoalesceOperation => IsKeptInInstance(value.Parent),
            IFieldInitializerOperation initializer => !initializer.InitializedFields[0].IsStatic,
            IPropertyInitializerOperation initializer => !initializer.InitializedProperties[0].IsStatic,
            IAssignmentOperation { Target: IMemberReferenceOperation { Member.IsStatic: false } member } => member.Instance
                is not IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver },
            _ => false,
        };

    private static bool IsDisposable(ITypeSymbol? type) =>
        type is not null && (type.Implements("System.IDisposable") || type.Implements("System.IAsyncDisposable"));

    private static bool IsGraph(ITypeSymbol? type)
    {
        if (type.Is("NodeSdk.CompiledGraph"))
        {
            return true;
        }

        AttributeData? generated = type?.FindAttribute("System.CodeDom.Compiler.GeneratedCodeAttribute");
        return generated?.ConstructorArguments is [{ Value: "NodeSdk.Generators" }, _]
            && !type!.GetMembers(GraphClassEmitter.LoadedGraphProperty).IsEmpty;
    }
}
