using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Holds the state of parsing one node or declaration. The generator and the analyzer run the same parser: the analyzer keeps the
/// diagnostics, and the generator keeps the model.
/// </summary>
internal sealed class ParseContext
{
    private static readonly ConditionalWeakTable<Compilation, Compilation> WithAllMetadata = new();

    private readonly HashSet<(string Id, Location Location, string Arguments)> _reported = [];

    /// <summary>The context that this one is a trial within, or else this one.</summary>
    private readonly ParseContext _outermost;
    private bool _needsAllMetadata;

    public ParseContext(Compilation compilation, ISymbol subject, CancellationToken cancellationToken)
    {
        Compilation = compilation;
        Subject = subject;
        CancellationToken = cancellationToken;
        _outermost = this;
    }

    private ParseContext(ParseContext outer)
        : this(outer.Compilation, outer.Subject, outer.CancellationToken)
    {
        _outermost = outer._outermost;
        Files = outer.Files;
        WholePlainForms = outer.WholePlainForms;
    }

    public Compilation Compilation { get; }

    public string AssemblyName => Compilation.AssemblyName ?? "";

    /// <summary>The type or the method that is being parsed.</summary>
    public ISymbol Subject { get; }

    /// <summary>The type that is being parsed, or the one that declares the method.</summary>
    public INamedTypeSymbol Node => Subject as INamedTypeSymbol ?? Subject.ContainingType;

    public CancellationToken CancellationToken { get; }

    /// <summary>Whether code generated for the node would be wrong, or would not compile.</summary>
    public bool IsBroken { get; private set; }

    /// <summary>Whether there is no use in going deeper: a trial has failed, or the parse is to start again.</summary>
    public bool IsAbandoned => _outermost._needsAllMetadata || (IsTrial && IsBroken);

    public bool UsesObsolete { get; private set; }

    /// <summary>Whether a type that was used has several parts, one of which may be another generator's.</summary>
    public bool HasPartialTypes { get; private set; }

    /// <summary>The files whose declarations the model was made from.</summary>
    public HashSet<SyntaxTree> Files { get; } = [];

    public List<Diagnostic> Diagnostics { get; } = [];

    /// <summary>The innermost member of the project's own that is being parsed. What is wrong in another assembly is shown there.</summary>
    public SourceMember? OwnMember { get; set; }

    public Mutability Mutability => field ??= IsTrial ? _outermost.Mutability : new Mutability(this);

    /// <summary>Whether each type that was asked about has a plain form that loses nothing.</summary>
    public Dictionary<ITypeSymbol, bool> WholePlainForms { get; } = new(SymbolEqualityComparer.Default);

    private bool IsTrial => _outermost != this;

    /// <summary>
    /// Parses a type or a method that has an attribute, and returns the model with the context that made it. The compiler hides the
    /// private members of other assemblies, so a parse that needs them starts again in a compilation that shows them.
    /// </summary>
    public static (T? Model, ParseContext Context) Parse<T>(
        Compilation compilation,
        ISymbol subject,
        string attribute,
        Func<ParseContext, AttributeData, T?> parse,
        CancellationToken cancellationToken
    )
        where T : class
    {
        var context = new ParseContext(compilation, subject, cancellationToken);
        T? model = parse(context, subject.FindAttribute(attribute)!);
        if (!context._needsAllMetadata)
        {
            return (model, context);
        }

        Compilation whole = WithAllMetadata.GetValue(compilation, ShowAllMetadata);
        SyntaxNode declaration = subject.DeclaringSyntaxReferences[0].GetSyntax(cancellationToken);
        ISymbol same = whole.GetSemanticModel(declaration.SyntaxTree).GetDeclaredSymbol(declaration, cancellationToken)!;
        return Parse(whole, same, attribute, parse, cancellationToken);
    }

    /// <summary>Starts a context whose diagnostics are dropped, and that any error breaks.</summary>
    public ParseContext StartTrial() => new(this);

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
        ReportWithProperties(rule, location, [], arguments);

    /// <summary>Reports a problem with the text that a code fix should put in.</summary>
    public void ReportWithFix(DiagnosticDescriptor rule, Location? location, string? replacement, params object?[] arguments) =>
        ReportWithProperties(rule, location, replacement is null ? [] : new() { [Rules.Replacement] = replacement }, arguments);

    /// <summary>Reports a problem once, with what a code fix needs to know.</summary>
    public void ReportWithProperties(
        DiagnosticDescriptor rule,
        Location? location,
        Dictionary<string, string?> properties,
        params object?[] arguments
    )
    {
        if (IsTrial)
        {
            IsBroken |= rule.DefaultSeverity == DiagnosticSeverity.Error;
            return;
        }

        if (!IsOwn(location) && OwnMember is { Location: { } ownPlace } member)
        {
            // One finding of each kind is enough for a type that the project cannot change.
            if (_reported.Add((rule.Id, ownPlace, "")))
            {
                string message = ForeignRules.Restate(rule, arguments, member.Name, member.Type.ShortName());
                Diagnostics.Add(Diagnostic.Create(ForeignRules.WithAnyMessage(rule), ownPlace, message));
            }

            return;
        }

        Location place = IsOwn(location) ? location! : Subject.Locations[0];
        if (_reported.Add((rule.Id, place, string.Join("\n", arguments))))
        {
            _reported.Add((rule.Id, place, ""));
            Diagnostics.Add(Diagnostic.Create(rule, place, properties.ToImmutableDictionary(), arguments));
        }
    }

    /// <summary>Notes that generated code will name <paramref name="symbol"/>.</summary>
    public void Use(ISymbol symbol)
    {
        for (ISymbol? owner = symbol; owner is not null; owner = owner.ContainingType)
        {
            UsesObsolete |= owner.FindAttribute("System.ObsoleteAttribute") is not null;
            DependOn(owner as INamedTypeSymbol);
        }
    }

    /// <summary>Notes that the model is made from the declarations of a type and its base types.</summary>
    public void DependOn(INamedTypeSymbol? type)
    {
        foreach (INamedTypeSymbol owner in type.SelfAndBaseTypes().Where(IsOwn))
        {
            HasPartialTypes |= owner.DeclaringSyntaxReferences.Length > 1;
            Files.UnionWith(owner.DeclaringSyntaxReferences.Select(reference => reference.SyntaxTree));
        }
    }

    /// <summary>Notes that the private members of a type matter.</summary>
    public void Inspect(INamedTypeSymbol type)
    {
        bool isHidden = type.SelfAndBaseTypes().Any(owner => !IsOwn(owner) && !owner.IsFrameworkType() && !owner.IsFromNodeSdk());
        if (isHidden && Compilation.Options.MetadataImportOptions != MetadataImportOptions.All)
        {
            _outermost._needsAllMetadata = true;
            _outermost.MarkBroken();
        }
    }

    public bool IsOwn(ISymbol symbol) => SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, Compilation.Assembly);

    /// <summary>Whether generated code, which is in another file and another class, can name <paramref name="symbol"/>.</summary>
    public bool CanName(ISymbol symbol) => Compilation.IsSymbolAccessibleWithin(symbol, Compilation.Assembly) && !IsFileLocal(symbol);

    private bool IsOwn(Location? location) => location is { SourceTree: { } tree } && Compilation.ContainsSyntaxTree(tree);

    private static Compilation ShowAllMetadata(Compilation compilation) =>
        compilation.WithOptions(compilation.Options.WithMetadataImportOptions(MetadataImportOptions.All));

    private static bool IsFileLocal(ISymbol? symbol) =>
        symbol switch
        {
            INamedTypeSymbol type => type.IsFileLocal || IsFileLocal(type.ContainingType) || type.TypeArguments.Any(IsFileLocal),
            IArrayTypeSymbol array => IsFileLocal(array.ElementType),
            _ => false,
        };
}
