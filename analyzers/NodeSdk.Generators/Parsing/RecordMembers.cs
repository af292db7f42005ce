using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds a record's members, inherited ones too, and the constructor to build it with.</summary>
internal sealed class RecordMembers
{
    private readonly ParseContext _context;
    private readonly INamedTypeSymbol _type;
    private readonly List<ISymbol> _readable = [];

    public RecordMembers(ParseContext context, INamedTypeSymbol type)
    {
        (_context, _type) = (context, type);

        // Base types come first; a derived member takes the place of one that it overrides or hides.
        foreach (ISymbol member in type.Lineage().Reverse().SelectMany(owner => owner.GetMembers()))
        {
            _readable.RemoveAll(earlier => earlier.Name == member.Name && (member.IsOverride || context.CanName(member)));
            if (
                member
                is IPropertySymbol { IsStatic: false, IsIndexer: false, IsImplicitlyDeclared: false, ExplicitInterfaceImplementations: [] }
                    or IFieldSymbol { IsStatic: false, IsImplicitlyDeclared: false }
            )
            {
                _readable.Add(member);
            }
        }

        Constructor = ChooseConstructor(type);
    }

    /// <summary>Null where no constructor that generated code can call has a member for each parameter.</summary>
    public IMethodSymbol? Constructor { get; }

    public static IEnumerable<ISymbol> RequiredOf(INamedTypeSymbol type, IMethodSymbol constructor) =>
        constructor.FindAttribute("System.Diagnostics.CodeAnalysis.SetsRequiredMembersAttribute") is not null
            ? []
            : type.Lineage().SelectMany(owner => owner.GetMembers()).Where(IsRequired);

    public static bool IsRequired(ISymbol member) => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    /// <summary>The constructor's members first, in its order.</summary>
    public IEnumerable<SourceMember> All() =>
        _readable
            .Select(member =>
                Describe(
                    member,
                    Constructor?.Parameters.FirstOrDefault(parameter => SymbolEqualityComparer.Default.Equals(MemberFor(parameter), member))
                )
            )
            .Where(member =>
                member.Symbol.DeclaredAccessibility == Accessibility.Public
                || member.Argument is not null
                || member.IsMarkedAsPort
                || IsRequired(member.Symbol)
            )
            .OrderBy(member => member.Argument?.Ordinal ?? int.MaxValue);

    public bool CanRead(ISymbol member) =>
        member is IPropertySymbol property ? Accessor(property, p => p.GetMethod) is not null : _context.CanName(member);

    public bool CanInitialize(ISymbol member) =>
        member is IPropertySymbol property
            ? Accessor(property, p => p.SetMethod) is not null
            : member is IFieldSymbol { IsReadOnly: false } && _context.CanName(member);

    /// <summary>Whether whoever holds an instance can change it. A struct is copied, so it is safe whatever its members allow.</summary>
    public bool IsMutable() =>
        !_type.IsValueType
        && _readable.Any(member => CanInitialize(member) && member is not IPropertySymbol { SetMethod.IsInitOnly: true });

    private IMethodSymbol? Accessor(IPropertySymbol? property, Func<IPropertySymbol, IMethodSymbol?> select) =>
        property is null ? null
        : select(property) is { } accessor
            ? _context.CanName(accessor) ? accessor
                : null
        : Accessor(property.OverriddenProperty, select);

    private IMethodSymbol? ChooseConstructor(INamedTypeSymbol type) =>
        type
            .InstanceConstructors.Where(constructor =>
                _context.CanName(constructor) && constructor.Parameters.All(parameter => MemberFor(parameter) is not null)
            )
            .OrderByDescending(constructor =>
                constructor.FindAttribute("System.Text.Json.Serialization.JsonConstructorAttribute") is not null
            )
            .ThenByDescending(constructor => constructor.Parameters.Length > 0 && _context.IsOwn(type) && IsPrimary(constructor))
            .ThenByDescending(constructor => constructor.Parameters.Length)
            .FirstOrDefault();

    private bool IsPrimary(IMethodSymbol constructor) =>
        constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax(_context.CancellationToken) is TypeDeclarationSyntax);

    private ISymbol? MemberFor(IParameterSymbol parameter) =>
        parameter.RefKind is not (RefKind.None or RefKind.In)
            ? null
            : _readable
                .Where(member =>
                    member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase)
                    && CanRead(member)
                    && SymbolEqualityComparer.Default.Equals(SourceMember.TypeOf(member), parameter.Type)
                )
                .OrderByDescending(member => member.Name == parameter.Name)
                .FirstOrDefault();

    private SourceMember Describe(ISymbol member, IParameterSymbol? argument)
    {
        // The attributes of an inherited positional member are on the base record's constructor.
        IEnumerable<IParameterSymbol> inherited = _type
            .Lineage()
            .Select(owner => SymbolEqualityComparer.Default.Equals(owner, _type) && argument is not null ? [] : owner.InstanceConstructors)
            .Select(constructors =>
                constructors.SelectMany(constructor => constructor.Parameters).FirstOrDefault(parameter => parameter.Name == member.Name)
            )
            .OfType<IParameterSymbol>();
        return new SourceMember(member, argument, argument is null ? [.. inherited] : [argument, .. inherited]);
    }
}
