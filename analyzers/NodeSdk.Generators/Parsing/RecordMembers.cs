using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds a record's members, inherited ones too, and the constructor to build it with.</summary>
internal sealed class RecordMembers
{
    private readonly ParseContext _context;
    private readonly INamedTypeSymbol _type;
    private readonly List<ISymbol> _readable = [];

    /// <summary>Whether attributes may open private members. They do not in the record of a node's ports, which graphs build by name.</summary>
    private readonly bool _opensPrivateMembers;
    private SourceMember[]? _all;

    public RecordMembers(ParseContext context, INamedTypeSymbol type, bool isRoot)
    {
        _context = context;
        _type = type;
        _opensPrivateMembers = !isRoot;
        if (type.IsTupleType)
        {
            _all = [.. type.TupleElements.Select(element => new SourceMember(element, null, []))];
            return;
        }

        // Base types come first; a derived member takes the place of one that it overrides or hides.
        foreach (ISymbol member in type.SelfAndBaseTypes().Reverse().SelectMany(owner => owner.GetMembers()))
        {
            _readable.RemoveAll(earlier => earlier.Name == member.Name && (member.IsOverride || context.CanName(member)));
            if (IsDataMember(member))
            {
                _readable.Add(member);
            }
        }

        Constructor = ChooseConstructor(type);
    }

    public INamedTypeSymbol Type => _type;

    /// <summary>The best constructor that generated code can call and that has a member for each parameter, if there is one.</summary>
    public IMethodSymbol? Constructor { get; }

    /// <summary>Lists the <c>required</c> members that a caller of a constructor must still set.</summary>
    public static IEnumerable<ISymbol> RequiredOf(INamedTypeSymbol type, IMethodSymbol constructor) =>
        constructor.FindAttribute("System.Diagnostics.CodeAnalysis.SetsRequiredMembersAttribute") is not null
            ? []
            : type.SelfAndBaseTypes().SelectMany(owner => owner.GetMembers()).Where(IsRequired);

    public static bool IsRequired(ISymbol member) => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    /// <summary>Lists the members, starting with the constructor's in its order.</summary>
    public IEnumerable<SourceMember> All() =>
        _all ??= [.. _readable.Select(Describe).Where(IsExposed).OrderBy(member => member.Argument?.Ordinal ?? int.MaxValue)];

    /// <summary>Whether generated code can read a member, by its name or through an accessor.</summary>
    public bool CanRead(ISymbol member) => CanNameGetter(member) || (IsOpened(member) && member is not IPropertySymbol { GetMethod: null });

    public bool CanNameGetter(ISymbol member) =>
        member is IPropertySymbol property
            ? FindAccessor(property, p => p.GetMethod) is { } getter && _context.CanName(getter)
            : _context.CanName(member) || ObservableProperties.FindName(member) is not null;

    public bool CanInitialize(ISymbol member) =>
        member is IPropertySymbol property
            ? FindAccessor(property, p => p.SetMethod) is { } setter && _context.CanName(setter)
            : member is IFieldSymbol { IsReadOnly: false } && CanNameGetter(member);

    /// <summary>Whether a member has <c>[JsonInclude]</c>, which lets generated code use it however private it is.</summary>
    public bool IsOpened(ISymbol member) =>
        _opensPrivateMembers && member.FindAttribute(JsonAttributes.Include) is not null && _context.CanName(SourceMember.TypeOf(member));

    /// <summary>Returns an accessor of a property or of one that it overrides.</summary>
    public static IMethodSymbol? FindAccessor(IPropertySymbol property, Func<IPropertySymbol, IMethodSymbol?> select) =>
        select(property) ?? (property.OverriddenProperty is { } overridden ? FindAccessor(overridden, select) : null);

    /// <summary>Whether whoever holds an instance can change it. A struct is copied, so it is safe whatever its members allow.</summary>
    public bool IsMutable() =>
        !_type.IsValueType
        && _readable.Any(member => CanInitialize(member) && member is not IPropertySymbol { SetMethod.IsInitOnly: true });

    private static bool IsDataMember(ISymbol member) =>
        member is { IsStatic: false, IsImplicitlyDeclared: false }
        && member is IFieldSymbol or IPropertySymbol { IsIndexer: false, ExplicitInterfaceImplementations: [] };

    private bool IsExposed(SourceMember member) =>
        member.Symbol.DeclaredAccessibility == Accessibility.Public
        || member.Argument is not null
        || member.IsMarkedAsPort
        || IsRequired(member.Symbol)
        || member.Has(JsonAttributes.Include)
        || member.Name != member.Symbol.Name;

    private IMethodSymbol? ChooseConstructor(INamedTypeSymbol type) =>
        type
            .InstanceConstructors.Where(IsUsable)
            .OrderByDescending(constructor => constructor.FindAttribute(JsonAttributes.Constructor) is not null)
            .ThenByDescending(constructor => constructor.Parameters.Length > 0 && _context.IsOwn(type) && constructor.IsPrimary())
            .ThenByDescending(constructor => constructor.Parameters.Length)
            .FirstOrDefault();

    private bool IsUsable(IMethodSymbol constructor)
    {
        bool isOpened = _opensPrivateMembers && constructor.FindAttribute(JsonAttributes.Constructor) is not null;
        return (isOpened || _context.CanName(constructor)) && constructor.Parameters.All(parameter => MemberFor(parameter) is not null);
    }

    /// <summary>Finds the member with a parameter's name and type. One whose name has the same letter case is preferred.</summary>
    private ISymbol? MemberFor(IParameterSymbol parameter)
    {
        if (parameter.RefKind is not (RefKind.None or RefKind.In))
        {
            return null;
        }

        return _readable
            .Where(member => member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase) && CanRead(member))
            .Where(member => SymbolEqualityComparer.Default.Equals(SourceMember.TypeOf(member), parameter.Type))
            .OrderByDescending(member => member.Name == parameter.Name)
            .FirstOrDefault();
    }

    private SourceMember Describe(ISymbol member)
    {
        IParameterSymbol? argument = Constructor?.Parameters.FirstOrDefault(parameter =>
            SymbolEqualityComparer.Default.Equals(MemberFor(parameter), member)
        );
        List<IParameterSymbol> parameters = argument is null ? [] : [argument];

        // The attributes of an inherited positional member are on the base record's constructor.
        foreach (INamedTypeSymbol owner in _type.SelfAndBaseTypes())
        {
            if (argument is not null && SymbolEqualityComparer.Default.Equals(owner, _type))
            {
                continue;
            }

            IEnumerable<IParameterSymbol> ofOwner = owner.InstanceConstructors.SelectMany(constructor => constructor.Parameters);
            if (ofOwner.FirstOrDefault(parameter => parameter.Name == member.Name) is { } namesake)
            {
                parameters.Add(namesake);
            }
        }

        return new SourceMember(member, argument, parameters);
    }
}
