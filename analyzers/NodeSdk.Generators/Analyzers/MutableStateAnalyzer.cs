using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>
/// Finds where a node changes its own state outside a constructor and a lock. Runs share the instance, so that is a race.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class MutableStateAnalyzer : DiagnosticAnalyzer
{
    private static readonly string[] Mutators =
    [
        "Add",
        "TryAdd",
        "Remove",
        "Clear",
        "Insert",
        "Push",
        "Pop",
        "Enqueue",
        "Dequeue",
        "Append",
        "Sort",
        "UnionWith",
    ];

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.MutableState];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        NodeBodies.Register(
            context,
            Analyze,
            OperationKind.SimpleAssignment,
            OperationKind.CompoundAssignment,
            OperationKind.CoalesceAssignment,
            OperationKind.DeconstructionAssignment,
            OperationKind.Increment,
            OperationKind.Decrement,
            OperationKind.Invocation
        );
    }

    private static void Analyze(OperationAnalysisContext context, ISymbol node)
    {
        if (context.ContainingSymbol is not IMethodSymbol method || IsLocked(context.Operation))
        {
            return;
        }

        foreach (IOperation target in Targets(context.Operation))
        {
            if (
                StateBehind(target, node as INamedTypeSymbol ?? node.ContainingType) is { } state
                && !IsSetUp(method, context.CancellationToken)
            )
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.MutableState, target.Syntax.GetLocation(), state.Name, node.Name));
            }
        }
    }

    /// <summary>
    /// Whether a method runs only before the node is shared: a constructor, a setter, <c>Prepare</c>, or a private method that only
    /// constructors and <c>Prepare</c> call.
    /// </summary>
    private static bool IsSetUp(IMethodSymbol method, CancellationToken cancellationToken)
    {
        bool isInitializer = method.MethodKind is MethodKind.Constructor or MethodKind.StaticConstructor or MethodKind.PropertySet;
        if (isInitializer || method.Parameters.Any(parameter => parameter.Type.Is("NodeSdk.NodePreparation")))
        {
            return true;
        }

        bool isPrivate = method is { DeclaredAccessibility: Accessibility.Private, MethodKind: MethodKind.Ordinary };
        return isPrivate && CallersOf(method, cancellationToken).All(IsConstructorOrPrepare);
    }

    /// <summary>Lists the members of a method's own type that mention its name.</summary>
    private static IEnumerable<MemberDeclarationSyntax?> CallersOf(IMethodSymbol method, CancellationToken cancellationToken) =>
        from reference in method.ContainingType.DeclaringSyntaxReferences
        from name in reference.GetSyntax(cancellationToken).DescendantNodes().OfType<SimpleNameSyntax>()
        where name.Identifier.ValueText == method.Name
        select name.FirstAncestorOrSelf<MemberDeclarationSyntax>();

    private static bool IsConstructorOrPrepare(MemberDeclarationSyntax? member) =>
        member is ConstructorDeclarationSyntax or MethodDeclarationSyntax { Identifier.ValueText: "Prepare" };

    private static ImmutableArray<IOperation> Targets(IOperation operation) =>
        operation switch
        {
            IAssignmentOperation { Target: ITupleOperation tuple } => tuple.Elements,
            IAssignmentOperation assignment => [assignment.Target],
            IIncrementOrDecrementOperation step => [step.Target],
            IInvocationOperation { Instance: { } instance } call when IsUnsafeCollection(instance.Type) && Mutates(call) => [instance],
            _ => [],
        };

    private static bool Mutates(IInvocationOperation call) =>
        Mutators.Any(verb => call.TargetMethod.Name.StartsWith(verb, StringComparison.Ordinal));

    /// <summary>Returns the node's field, property or captured constructor parameter that a change lands in, if there is one.</summary>
    private static ISymbol? StateBehind(IOperation? target, INamedTypeSymbol node) =>
        target switch
        {
            IMemberReferenceOperation member when BelongsToNode(member, node) => member.Member,
            IParameterReferenceOperation { Parameter.ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } captured =>
                captured.Parameter,
            IArrayElementReferenceOperation element => StateBehind(element.ArrayReference, node),

            // The indexer of another type, such as a concurrent dictionary or a cache, may well be thread-safe.
            IMemberReferenceOperation { Instance: { } owner } member
                when IsUnsafeCollection(owner.Type) || member.Member is not IPropertySymbol { IsIndexer: true } => StateBehind(owner, node),
            _ => null,
        };

    private static bool BelongsToNode(IMemberReferenceOperation member, INamedTypeSymbol node) =>
        member.Instance is null
            ? SymbolEqualityComparer.Default.Equals(member.Member.ContainingType, node)
            : member.Instance is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance };

    private static bool IsUnsafeCollection(ITypeSymbol? type) =>
        type.Is("System.Text.StringBuilder") || (type?.ContainingNamespace.Is("System.Collections.Generic") ?? false);

    private static bool IsLocked(IOperation? operation) =>
        operation is not null && (operation is ILockOperation || IsLocked(operation.Parent));
}
