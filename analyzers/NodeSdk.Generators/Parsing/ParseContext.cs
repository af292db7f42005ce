using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Holds the state of parsing one node or declaration. The generator and the analyzer run the same parser: the analyzer keeps the
/// diagnostics, and the generator keeps the model.
/// </summary>
internal sealed class ParseContext(
    Compilation compilation,
    INamedTypeSymbol node,
    Action<Diagnostic>? report,
    CancellationToken cancellationToken
)
{
    private readonly HashSet<(string Id, Location Location, string Arguments)> _reported = [];

    public Compilation Compilation => compilation;

    public string AssemblyName => compilation.AssemblyName ?? "";

    /// <summary>The type that is being parsed.</summary>
    public INamedTypeSymbol Node => node;

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>Whether code generated for the node would be wrong, or would not compile.</summary>
    public bool IsBroken { get; private set; }

    public bool UsesObsolete { get; private set; }

    /// <summary>The files whose declarations the model was made from.</summary>
    public HashSet<SyntaxTree> Files { get; } = [];

    /// <summary>Reports a problem that leaves nothing to generate.</summary>
    public void Fail(DiagnosticDescriptor rule, Location? location, params object?[] arguments)
    {
        MarkBroken();
        Report(rule, location, arguments);
    }

    /// <summary>Prevents code from being generated, without a diagnostic. Use it for an error that the compiler reports itself.</summary>
    public void MarkBroken() => IsBroken = true;

    /// <summary>Reports a problem that the node can still be generated with, should the diagnostic be turned off.</summary>
    public void Report(DiagnosticDescriptor rule, Location? location, params object?[] arguments) =>
        ReportWithFix(rule, location, null, arguments);

    /// <summary>Reports a problem once, with the text that a code fix should put in.</summary>
    public void ReportWithFix(DiagnosticDescriptor rule, Location? location, string? replacement, params object?[] arguments)
    {
        // What is wrong in another assembly is shown on the node that uses it.
        Location place = location is { SourceTree: { } tree } && compilation.ContainsSyntaxTree(tree) ? location : node.Locations[0];
        if (report is null || !_reported.Add((rule.Id, place, string.Join("\n", arguments))))
        {
            return;
        }

        var properties = replacement is null ? null : ImmutableDictionary<string, string?>.Empty.Add(Rules.Replacement, replacement);
        report(Diagnostic.Create(rule, place, properties, arguments));
    }

    /// <summary>Notes that generated code will name <paramref name="symbol"/>.</summary>
    public void Use(ISymbol symbol)
    {
        for (ISymbol? owner = symbol; owner is not null; owner = owner.ContainingType)
        {
            UsesObsolete |= owner.FindAttribute("System.ObsoleteAttribute") is not null;
            for (var type = owner as INamedTypeSymbol; type is not null && IsOwn(type); type = type.BaseType)
            {
                Files.UnionWith(type.DeclaringSyntaxReferences.Select(reference => reference.SyntaxTree));
            }
        }
    }

    public bool IsOwn(ISymbol symbol) => SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, compilation.Assembly);

    /// <summary>Whether generated code, which is in another file and another class, can name <paramref name="symbol"/>.</summary>
    public bool CanName(ISymbol symbol) => compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly) && !IsFileLocal(symbol);

    private static bool IsFileLocal(ISymbol? symbol) =>
        symbol switch
        {
            INamedTypeSymbol type => type.IsFileLocal || IsFileLocal(type.ContainingType) || type.TypeArguments.Any(IsFileLocal),
            IArrayTypeSymbol array => IsFileLocal(array.ElementType),
            _ => false,
        };
}
