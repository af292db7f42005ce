using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds a record's members, inherited ones too, and the constructor to build it with.</summary>
internal sealed class RecordMembers
{
    private const string JsonConstructor = "System.Text.Json.Serialization.JsonConstructorAttribute";

    private readonly ParseContext _context;
    private readonly INamedTypeSymbol _type;
    private readonly List<ISymbol> _readable = [];

    public RecordMembers(ParseContext context, INamedTypeSymbol type)
    {
        _context = context;
        _type = type;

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
        _readable.Select(Describe).Where(IsExposed).OrderBy(member => member.Argument?.Ordinal ?? int.MaxValue);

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

    private static bool IsDataMember(ISymbol member) =>
        member is { IsStatic: false, IsImplicitlyDeclared: false }
        && member is IFieldSymbol or IPropertySymbol { IsIndexer: false, ExplicitInterfaceImplementations: [] };

    private static bool IsExposed(SourceMember member) =>
        member.Symbol.DeclaredAccessibility == Accessibility.Public
        || member.Argument is not null
        || member.IsMarkedAsPort
        || IsRequired(member.Symbol);

    /// <summary>Returns an accessor of a property or of one that it overrides, or null if generated code cannot call it.</summary>
    private IMethodSymbol? Accessor(IPropertySymbol property, Func<IPropertySymbol, IMethodSymbol?> select)
    {
        for (IPropertySymbol? declaration = property; declaration is not null; declaration = declaration.OverriddenProperty)
        {
            if (select(declaration) is { } accessor)
            {
                return _context.CanName(accessor) ? accessor : null;
            }
        }

        return null;
    }

    private IMethodSymbol? ChooseConstructor(INamedTypeSymbol type) =>
        type
            .InstanceConstructors.Where(IsUsable)
            .OrderByDescending(constructor => constructor.FindAttribute(JsonConstructor) is not null)
            .ThenByDescending(constructor => constructor.Parameters.Length > 0 && _context.IsOwn(type) && IsPrimary(constructor))
            .ThenByDescending(constructor => constructor.Parameters.Length)
            .FirstOrDefault();

    private bool IsUsable(IMethodSymbol constructor) =>
        _context.CanName(constructor) && constructor.Parameters.All(parameter => MemberFor(parameter) is not null);

    private bool IsPrimary(IMethodSymbol constructor) =>
        constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax(_context.CancellationToken) is TypeDeclarationSyntax);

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
