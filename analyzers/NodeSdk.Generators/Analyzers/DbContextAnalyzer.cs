using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>
/// Finds a DbContext that several calls would share: one that is taken from <c>context.Services</c>, or by a node's constructor. It looks
/// at all code of a project that references Entity Framework, since a node may hand its context to a base class or a helper.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DbContextAnalyzer : DiagnosticAnalyzer
{
    private const string DbContext = "Microsoft.EntityFrameworkCore.DbContext";

    private static readonly HashSet<string> Resolvers =
    [
        "GetService",
        "GetServices",
        "GetRequiredService",
        "GetKeyedService",
        "GetKeyedServices",
        "GetRequiredKeyedService",
        "GetServiceOrCreateInstance",
    ];

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.SharedDbContext];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (!start.Compilation.GetTypesByMetadataName(DbContext).IsEmpty)
            {
                start.RegisterSymbolAction(CheckConstructors, SymbolKind.NamedType);
                start.RegisterOperationBlockAction(CheckCalls);
            }
        });
    }

    private static void CheckConstructors(SymbolAnalysisContext context)
    {
        var node = (INamedTypeSymbol)context.Symbol;
        if (node.FindAttribute(Symbols.NodeProcessor) is null)
        {
            return;
        }

        IEnumerable<IParameterSymbol> parameters = node
            .InstanceConstructors.Where(constructor => constructor.DeclaredAccessibility != Accessibility.Private)
            .SelectMany(constructor => constructor.Parameters);
        foreach (IParameterSymbol parameter in parameters.Where(parameter => IsDbContext(parameter.Type)))
        {
            context.ReportDiagnostic(
                Diagnostic.Create(Rules.SharedDbContext, parameter.Locations[0], parameter.Type.Name, "every run of the graph")
            );
        }
    }

    /// <summary>Checks a whole body, since a code fix cannot act outside what was analyzed, as on the receiver of a <c>?.</c>.</summary>
    private static void CheckCalls(OperationBlockAnalysisContext context)
    {
        foreach (
            IInvocationOperation call in context.OperationBlocks.SelectMany(block => block.Descendants()).OfType<IInvocationOperation>()
        )
        {
            CheckCall(context, call);
        }
    }

    private static void CheckCall(OperationBlockAnalysisContext context, IInvocationOperation call)
    {
        if (!Resolvers.Contains(call.TargetMethod.Name) || RequestedTypes(call).FirstOrDefault(IsDbContext) is not { } type)
        {
            return;
        }

        IOperation? given = call.Instance ?? call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == 0)?.Value;
        if (Unwrap(given) is not { } provider || FindRunServices(provider) is not { Instance: { } nodeContext })
        {
            return;
        }

        string replacement = nodeContext is IConditionalAccessInstanceOperation ? ".CallServices" : $"{nodeContext.Syntax}.CallServices";
        context.ReportDiagnostic(
            Diagnostic.Create(
                Rules.SharedDbContext,
                provider.Syntax.GetLocation(),
                ImmutableDictionary<string, string?>.Empty.Add(Rules.Replacement, replacement),
                type.Name,
                "every node and attempt of the run"
            )
        );
    }

    private static IEnumerable<ITypeSymbol> RequestedTypes(IInvocationOperation call) =>
        call.TargetMethod.IsGenericMethod
            ? call.TargetMethod.TypeArguments
            : call.Arguments.Select(argument => argument.Value).OfType<ITypeOfOperation>().Select(type => type.TypeOperand);

    private static bool IsDbContext(ITypeSymbol type) =>
        type is ITypeParameterSymbol parameter
            ? parameter.ConstraintTypes.Any(IsDbContext)
            : (type as INamedTypeSymbol).SelfAndBaseTypes().Any(candidate => candidate.Is(DbContext));

    /// <summary>Returns the expression behind casts, and behind the receiver of a <c>?.</c>.</summary>
    private static IOperation? Unwrap(IOperation? operation) =>
        operation switch
        {
            IConversionOperation conversion => Unwrap(conversion.Operand),
            IConditionalAccessInstanceOperation => Unwrap(ReceiverOf(operation)),
            _ => operation,
        };

    private static IOperation? ReceiverOf(IOperation placeholder)
    {
        for (IOperation inner = placeholder; inner.Parent is { } outer; inner = outer)
        {
            if (outer is IConditionalAccessOperation access && access.WhenNotNull == inner)
            {
                return access.Operation;
            }
        }

        return null;
    }

    /// <summary>Returns the read of <c>NodeContext.Services</c> that a provider is, or that is the one value of its local.</summary>
    private static IPropertyReferenceOperation? FindRunServices(IOperation provider)
    {
        IOperation? value = provider is ILocalReferenceOperation local ? Unwrap(OnlyValueOf(local)) : provider;
        return
            value is IPropertyReferenceOperation { Property.Name: "Services" } read
            && read.Property.ContainingType.Is("NodeSdk.NodeContext")
            ? read
            : null;
    }

    private static IOperation? OnlyValueOf(ILocalReferenceOperation use)
    {
        IOperation root = use;
        while (root.Parent is not null)
        {
            root = root.Parent;
        }

        IOperation[] values = [.. root.Descendants().Select(operation => ValueGivenTo(use.Local, operation)).OfType<IOperation>()];
        return values is [var only] ? only : null;
    }

    private static IOperation? ValueGivenTo(ILocalSymbol local, IOperation operation) =>
        operation switch
        {
            IVariableDeclaratorOperation declared when SymbolEqualityComparer.Default.Equals(declared.Symbol, local) => declared
                .Initializer
                ?.Value,
            IAssignmentOperation { Target: ILocalReferenceOperation target } assigned
                when SymbolEqualityComparer.Default.Equals(target.Local, local) => assigned.Value,
            _ => null,
        };
}
