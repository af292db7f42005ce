using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using NodeSdk.Generators.Declarations;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>In an extension's project, compares the permissions that it declares with those that its code needs.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PermissionAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Rules.UndeclaredPermission, Rules.UnusedPermission, Rules.SeveralExtensions];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // A file must not escape the check by calling itself generated.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(Start);
    }

    private static void Start(CompilationStartAnalysisContext context)
    {
        if (context.Compilation.GetTypeByMetadataName(ExtensionModel.Attribute) is null)
        {
            return;
        }

        IEnumerable<INamedTypeSymbol> types = context.Compilation.Assembly.GlobalNamespace.AllTypes();
        INamedTypeSymbol[] extensions = [.. types.Where(type => type.FindAttribute(ExtensionModel.Attribute) is not null)];
        if (extensions.Length == 0)
        {
            return;
        }

        var check = new Check(extensions);
        context.RegisterOperationAction(
            check.OnOperation,
            OperationKind.Invocation,
            OperationKind.ObjectCreation,
            OperationKind.PropertyReference,
            OperationKind.MethodReference
        );
        context.RegisterSymbolAction(check.OnSymbol, SymbolKind.NamedType, SymbolKind.Method);
        context.RegisterCompilationEndAction(check.OnEnd);
    }

    /// <summary>Collects the permissions that one compilation uses. The first extension's attribute is the one that counts.</summary>
    private sealed class Check(INamedTypeSymbol[] extensions)
    {
        private readonly AttributeData _attribute = extensions[0].FindAttribute(ExtensionModel.Attribute)!;
        private readonly ConcurrentDictionary<string, bool> _used = new();

        private string[] Declared => field ??= _attribute.Texts("Permissions");

        public void OnOperation(OperationAnalysisContext context)
        {
            (ISymbol? member, ImmutableArray<IArgumentOperation> arguments) = context.Operation switch
            {
                IInvocationOperation call => ((ISymbol?)call.TargetMethod, call.Arguments),
                IObjectCreationOperation creation => (creation.Constructor, creation.Arguments),
                _ => (((IMemberReferenceOperation)context.Operation).Member, ImmutableArray<IArgumentOperation>.Empty),
            };
            if (member is null || context.Operation.Parent is INameOfOperation)
            {
                return;
            }

            foreach (string permission in PermissionUses.Of(context.Operation, member, arguments))
            {
                string user = member.Name == ".ctor" ? member.ContainingType.Name : $"{member.ContainingType.Name}.{member.Name}";
                Need(permission, context.Operation.Syntax.GetLocation(), user, context.ReportDiagnostic);
            }
        }

        public void OnSymbol(SymbolAnalysisContext context)
        {
            if (context.Symbol.FindAttribute(Symbols.NodeProcessor) is not null)
            {
                Need(PermissionUses.NodesRegister, context.Symbol.Locations[0], context.Symbol.Name, context.ReportDiagnostic);
            }

            if (extensions.Skip(1).Contains(context.Symbol, SymbolEqualityComparer.Default))
            {
                context.ReportDiagnostic(
                    Diagnostic.Create(Rules.SeveralExtensions, context.Symbol.Locations[0], extensions[0].Name, context.Symbol.Name)
                );
            }
        }

        /// <summary>Reports the declared permissions that nothing has used.</summary>
        public void OnEnd(CompilationAnalysisContext context)
        {
            for (int i = 0; i < Declared.Length; i++)
            {
                // Only an editor's script can use the clipboard, so having a script counts as using it.
                string evidence = Declared[i] == PermissionUses.Clipboard ? PermissionUses.UiPanel : Declared[i];
                if (PermissionUses.All.Contains(Declared[i]) && !_used.ContainsKey(evidence))
                {
                    context.ReportDiagnostic(Diagnostic.Create(Rules.UnusedPermission, _attribute.Location("Permissions", i), Declared[i]));
                }
            }
        }

        private void Need(string permission, Location location, string user, Action<Diagnostic> report)
        {
            _used[permission] = true;
            if (!Declared.Contains(permission))
            {
                var properties = ImmutableDictionary<string, string?>.Empty.Add(Rules.Replacement, permission);
                report(Diagnostic.Create(Rules.UndeclaredPermission, location, [_attribute.Location()!], properties, user, permission));
            }
        }
    }
}
