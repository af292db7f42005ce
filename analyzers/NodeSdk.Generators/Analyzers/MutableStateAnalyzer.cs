using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Finds where a node changes its own state outside a constructor and a lock. Runs share the instance, so that is a race.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class MutableStateAnalyzer : DiagnosticAnalyzer
{
    private static readonly string[] Mutators = ["Add", "TryAdd", "Remove", "Clear", "Insert", "Push", "Pop", "Enqueue", "Dequeue", "Append", "Sort", "UnionWith"];

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.MutableState];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        NodeBodies.Register(
            context,
            Analyze,
            OperationKind.SimpleAssignment, OperationKind.CompoundAssignment, OperationKind.CoalesceAssignment, OperationKind.DeconstructionAssignment,
            OperationKind.Increment, OperationKind.Decrement, OperationKind.Invocation);
    }

    private static void Analyze(OperationAnalysisContext context, INamedTypeSymbol node)
    {
        if (context.ContainingSymbol is not IMethodSymbol { MethodKind: not (MethodKind.Constructor or MethodKind.PropertySet) } || IsLocked(context.Operation))
        {
            return;
        }

        foreach (IOperation target in Targets(context.Operation))
        {
            if (StateBehind(target) is { } state)
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.MutableState, target.Syntax.GetLocation(), state.Name, node.Name));
            }
        }
    }

    private static ImmutableArray<IOperation> Targets(IOperation operation) => operation switch
    {
        IAssignmentOperation { Target: ITupleOperation tuple } => tuple.Elements,
        IAssignmentOperation assignment => [assignment.Target],
        IIncrementOrDecrementOperation step => [step.Target],
        IInvocationOperation { Instance: { } instance } call when IsUnsafeCollection(instance.Type) && Mutators.Any(verb => call.TargetMethod.Name.StartsWith(verb, StringComparison.Ordinal)) => [instance],
        _ => [],
    };

    /// <summary>The field, property or captured constructor parameter of the node that a change lands in.</summary>
    private static ISymbol? StateBehind(IOperation? target) => target switch
    {
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } } member => member.Member,
        IParameterReferenceOperation { Parameter.ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } captured => captured.Parameter,
        IArrayElementReferenceOperation element => StateBehind(element.ArrayReference),
        IMemberReferenceOperation { Instance: { } owner } when IsUnsafeCollection(owner.Type) || owner.Type is { IsValueType: true } => StateBehind(owner),
        _ => null,
    };

    private static bool IsUnsafeCollection(ITypeSymbol? type) =>
        type.Is("System.Text.StringBuilder") || (type is { TypeKind: TypeKind.Class } && type.ContainingNamespace.Is("System.Collections.Generic"));

    private static bool IsLocked(IOperation? operation) => operation is not null && (operation is ILockOperation || IsLocked(operation.Parent));
}
