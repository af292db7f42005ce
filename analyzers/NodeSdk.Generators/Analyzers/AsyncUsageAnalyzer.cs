using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Finds a node that blocks on a task, and one that waits with no way to be stopped.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class AsyncUsageAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.BlockingCall, Rules.IgnoredCancellation];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        NodeBodies.Register(context, FindBlocking, OperationKind.Invocation, OperationKind.PropertyReference);
        NodeBodies.Register(context, FindIgnoredCancellation, OperationKind.MethodBody);
    }

    private static void FindBlocking(OperationAnalysisContext context, ISymbol node)
    {
        if (AsBlockingCall(context.Operation) is (string name, var task) && !IsKnownToBeComplete(task))
        {
            string advice = node switch
            {
                IMethodSymbol method when !NodeBodies.IsTask(method.ReturnType) => "Return a Task, and await it",
                INamedTypeSymbol type when !type.Implements("NodeSdk.IAsyncNode`2") => "Implement IAsyncNode, and await it",
                _ => "Await it instead",
            };
            context.ReportDiagnostic(Diagnostic.Create(Rules.BlockingCall, context.Operation.Syntax.GetLocation(), name, advice));
        }
    }

    /// <summary>Returns the name of a call that blocks and the task that it waits for, or null for any other operation.</summary>
    private static (string Name, IOperation? Task)? AsBlockingCall(IOperation operation)
    {
        if (operation is IPropertyReferenceOperation { Property.Name: "Result" } read && NodeBodies.IsTask(read.Property.ContainingType))
        {
            return ("Result", read.Instance);
        }

        if (operation is not IInvocationOperation { TargetMethod: var method } call)
        {
            return null;
        }

        var awaiter = call.Instance as IInvocationOperation;
        return method.Name switch
        {
            "Wait" or "WaitAll" or "WaitAny" when NodeBodies.IsTask(method.ContainingType) => (method.Name, call.Instance),
            "GetResult" when awaiter?.TargetMethod.Name == "GetAwaiter" => ("GetAwaiter().GetResult()", awaiter.Instance),
            "Sleep" when method.ContainingType.Is("System.Threading.Thread") => ("Thread.Sleep", null),
            _ => null,
        };
    }

    private static bool AwaitsOrTestsCompletion(IOperation operation) =>
        operation is IAwaitOperation or IPropertyReferenceOperation { Property.Name: "IsCompleted" or "IsCompletedSuccessfully" };

    /// <summary>Whether the task is a variable that the method has already awaited, as with Task.WhenAll, or tested.</summary>
    private static bool IsKnownToBeComplete(IOperation? task)
    {
        if (task is not ILocalReferenceOperation variable)
        {
            return false;
        }

        IOperation root = task;
        while (root.Parent is not null)
        {
            root = root.Parent;
        }

        return root.Descendants()
            .Where(operation => operation.Syntax.SpanStart < task.Syntax.SpanStart && AwaitsOrTestsCompletion(operation))
            .SelectMany(operation => operation.Descendants().OfType<ILocalReferenceOperation>())
            .Any(earlier => earlier != variable && SymbolEqualityComparer.Default.Equals(earlier.Local, variable.Local));
    }

    private static void FindIgnoredCancellation(OperationAnalysisContext context, ISymbol node)
    {
        if (context.ContainingSymbol is not IMethodSymbol method || !IsAsyncEntry(method, node))
        {
            return;
        }

        IOperation[] body = [.. context.Operation.Descendants()];
        bool waits = body.OfType<IInvocationOperation>()
            .Any(call => NodeBodies.IsTask(call.Type) && call.TargetMethod.Name is not ("FromResult" or "FromException"));

        // Handing the whole context to other code counts, since that may use the token.
        bool usesToken = body.OfType<IParameterReferenceOperation>()
            .Where(use => SymbolEqualityComparer.Default.Equals(use.Parameter.ContainingSymbol, method))
            .Any(use => use.Type.Is("System.Threading.CancellationToken") || (use.Type.Is("NodeSdk.NodeContext") && MayUseToken(use)));
        if (waits && !usesToken)
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.IgnoredCancellation, method.Locations[0], node.Name));
        }
    }

    /// <summary>Whether a method is the one through which a run calls an asynchronous node.</summary>
    private static bool IsAsyncEntry(IMethodSymbol method, ISymbol node) =>
        node is IMethodSymbol
            ? NodeBodies.IsTask(method.ReturnType)
            : method.Name.EndsWith("ProcessAsync", StringComparison.Ordinal)
                && method.Parameters is [_, { } last]
                && last.Type.Is("NodeSdk.NodeContext");

    private static bool MayUseToken(IParameterReferenceOperation nodeContext) =>
        nodeContext.Parent is not IPropertyReferenceOperation { Property.Name: not "CancellationToken" };
}
