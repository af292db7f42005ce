using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Finds the state of a record that binding cannot restore. For a type of the project it reads what the source does with each field.
/// Of any other type only the declarations can be seen, so it goes by their names.
/// </summary>
/// <param name="context">The context.</param>
/// <param name="type">The record.</param>
/// <param name="record">Its members and its constructor.</param>
/// <param name="isBound">Tells whether binding sets a member.</param>
internal sealed class LostStateParser(ParseContext context, INamedTypeSymbol type, RecordMembers record, Func<SourceMember, bool> isBound)
{
    /// <summary>The members of .NET whose values differ from one call to the next.</summary>
    private static readonly string[] Unrepeatable =
    [
        "NewGuid",
        "CreateVersion7",
        "NewUlid",
        "Now",
        "UtcNow",
        "Today",
        "GetUtcNow",
        "GetTimestamp",
        "TickCount64",
        "Random",
        "RandomNumberGenerator",
        "Increment",
    ];

    private readonly ILookup<bool, SourceMember> _byBound = record.All().ToLookup(isBound);
    private LostState _lost = LostState.None;

    /// <summary>The members that are written but never set, and that may hold state. A rebuilt record is compared on them.</summary>
    public List<SourceMember> Compared { get; } = [];

    private IEnumerable<SourceMember> Bound => _byBound[true];

    private IEnumerable<SourceMember> Unbound => _byBound[false].Where(member => record.CanRead(member.Symbol));

    public LostState Parse()
    {
        foreach (StoredField stored in StoredField.AllOf(type).Where(IsData))
        {
            if (context.IsOwn(stored.Field))
            {
                InspectSource(stored);
            }
            else
            {
                InspectDeclaration(stored);
            }
        }

        // A reference assembly shows no fields, but still shows which properties have one.
        foreach (SourceMember member in Unbound.Where(member => member.Symbol.IsInReferenceAssembly() && member.IsAutoProperty))
        {
            Add(member, isLost: !HasOnlyOneConstructor(member.Symbol.ContainingType));
        }

        bool hasNoConstructor = record.Constructor is null;
        bool isUnseen = IsEmptyPartialWithAttribute();
        return _lost with
        {
            HasNoConstructor = hasNoConstructor,
            IsUnseen = isUnseen,
            IsTotal = hasNoConstructor || isUnseen || (_lost.Hidden is not null && !Bound.Any()),
        };
    }

    /// <summary>Whether a field holds a part of the value, and not a service, a callback or a lock, and is not left out on purpose.</summary>
    private static bool IsData(StoredField stored)
    {
        IEnumerable<AttributeData> attributes = stored.Field.GetAttributes().Concat(stored.Declaration.GetAttributes());
        if (attributes.Any(attribute => attribute.AttributeClass?.Name is "JsonIgnoreAttribute" or "JsonExcludeAttribute"))
        {
            return false;
        }

        ITypeSymbol type = stored.Field.Type;
        if (
            type.IsValueType
            || type.Implements("System.Collections.IEnumerable")
            || stored.Declaration.DeclaredAccessibility == Accessibility.Public
        )
        {
            return type.TypeKind != TypeKind.Delegate && !type.Is("System.Threading.CancellationToken");
        }

        return type.Is("System.Uri")
            || type.Is("System.Text.StringBuilder")
            || type.Is("System.Version")
            || type.ContainingNamespace.Is("System.Text.Json.Nodes")
            || type.Implements("System.IParsable`1")
            || PolymorphismParser.IsPolymorphic(type)
            || (TypeParser.CanBeRecord(type) && !type.Implements("System.IDisposable"));
    }

    private void InspectSource(StoredField stored)
    {
        if (Bound.Any(member => IsSame(member.Symbol, stored.Declaration) || IsOverrideOf(member.Symbol, stored.Declaration)))
        {
            return;
        }

        List<FieldUse> uses = FieldUses.Of(context, stored);
        bool IsShownBy(SourceMember member) =>
            IsSame(member.Symbol, stored.Declaration)
            || uses.Exists(use =>
                use.Method is { MethodKind: MethodKind.PropertyGet } getter && IsSame(getter.AssociatedSymbol, member.Symbol)
            );

        SourceMember[] showing = [.. Unbound.Where(IsShownBy)];
        if (Bound.Any(member => IsShownBy(member) && IsSetWith(member, stored, uses)) || (showing.Length > 0 && showing.All(IsLeftOut)))
        {
            return;
        }

        SourceMember? shownBy = showing
            .Where(member => !IsLeftOut(member))
            .OrderByDescending(member => stored.IsNamedAfter(member.Name))
            .FirstOrDefault();
        bool isLost = !FollowsFromBoundMembers(stored, uses);
        bool mayDifferEachTime =
            !IsSame(stored.Field.ContainingType, type) || FieldUses.InitializerOf(stored.Declaration) is InvocationExpressionSyntax;

        // A computed property that merely reads the field may not show all of it.
        bool isShownWhole = shownBy is not null && stored.IsNamedAfter(shownBy.Name);
        if (shownBy is not null && (isLost || mayDifferEachTime))
        {
            Add(shownBy, isLost && isShownWhole);
        }

        if (isLost && !isShownWhole)
        {
            _lost = _lost with { Hidden = _lost.Hidden ?? stored.Name };
        }
    }

    /// <summary>Whether setting a member that reads a field also sets that field.</summary>
    private static bool IsSetWith(SourceMember member, StoredField stored, List<FieldUse> uses) =>
        member.IsArgument
        || stored.IsNamedAfter(member.Name)
        || member.Symbol is IPropertySymbol { SetMethod: null }
        || uses.Exists(use =>
            use.Method is { MethodKind: MethodKind.PropertySet } setter && IsSame(setter.AssociatedSymbol, member.Symbol)
        );

    /// <summary>Whether a field is a constant or a cache, or gets its value again whenever the record is bound.</summary>
    private bool FollowsFromBoundMembers(StoredField stored, List<FieldUse> uses)
    {
        bool isReachable = stored.Declaration is { DeclaredAccessibility: not Accessibility.Private } and not IParameterSymbol;
        bool isChangedFromOutside = isReachable && stored.Field.Type.IsMutableCollection();
        if (stored.IsSettableFromOutside || isChangedFromOutside || IsUnrepeatable(FieldUses.InitializerOf(stored.Declaration)))
        {
            return false;
        }

        FieldUse[] writes = [.. uses.Where(use => use.Kind != FieldUseKind.Read)];
        if (stored.Declaration is IParameterSymbol parameter)
        {
            return writes.Length == 0 && RunsWhenBinding((IMethodSymbol)parameter.ContainingSymbol);
        }

        if (writes.Length == 0)
        {
            // Something such as Entity Framework sets a private setter that the source never uses.
            return stored.Property is not { SetMethod: not null } && !UsesOtherConstructor(stored);
        }

        if (Array.Exists(writes, write => write.FillsCache))
        {
            return Array.TrueForAll(writes, write =>
                write.FillsCache || write.Kind == FieldUseKind.Change || IsReset(write) || IsInBinding(write)
            );
        }

        bool isComputedWhenBinding = Array.Exists(writes, write => IsInBinding(write) && write.Value is not LiteralExpressionSyntax);
        return Array.TrueForAll(writes, write =>
            IsInBinding(write) || (isComputedWhenBinding && write.Method is { MethodKind: MethodKind.Constructor })
        );
    }

    /// <summary>Whether a field's initializer may read a primary constructor that binding does not call.</summary>
    private bool UsesOtherConstructor(StoredField stored) =>
        stored.Field.ContainingType.InstanceConstructors.FirstOrDefault(constructor => constructor.IsPrimary()) is { } primary
        && !RunsWhenBinding(primary)
        && FieldUses.InitializerOf(stored.Declaration) is { } initializer
        && NamesIn(initializer).Any(name => primary.Parameters.Any(parameter => parameter.Name == name));

    private bool IsInBinding(FieldUse write)
    {
        if (write.Kind == FieldUseKind.Initialize || IsUnrepeatable(write.Value))
        {
            return false;
        }

        return write.Method switch
        {
            null => true,
            { MethodKind: MethodKind.Constructor } constructor => RunsWhenBinding(constructor),
            { MethodKind: MethodKind.PropertySet } setter => Bound.Any(member => IsSame(member.Symbol, setter.AssociatedSymbol)),
            _ => write.Method.Name.EndsWith("OnDeserialized", StringComparison.Ordinal),
        };
    }

    /// <summary>Whether binding runs a constructor with the values that it had: it is the chosen one, or may be called by that.</summary>
    private bool RunsWhenBinding(IMethodSymbol constructor)
    {
        if (record.Constructor is not { } chosen)
        {
            return false;
        }

        bool callsAnother = chosen.DeclaringSyntaxReferences.Any(reference =>
            reference.GetSyntax(context.CancellationToken) is ConstructorDeclarationSyntax { Initializer: { } call }
            && call.IsKind(SyntaxKind.ThisConstructorInitializer)
        );
        bool passesAllOn = callsAnother && chosen.Parameters.Length >= constructor.Parameters.Length;
        return IsSame(chosen, constructor) || passesAllOn || !IsSame(constructor.ContainingType, type);
    }

    private void InspectDeclaration(StoredField stored)
    {
        if (Bound.Any(member => stored.IsNamedAfter(member.Name)) || (stored.IsNamedAsCache && stored.Property is null))
        {
            return;
        }

        bool isSetByConstructor =
            stored.Field.IsReadOnly && !stored.Field.Type.IsMutableCollection() && HasOnlyOneConstructor(stored.Field.ContainingType);
        if (Unbound.FirstOrDefault(member => stored.IsNamedAfter(member.Name)) is { } namesake)
        {
            Add(namesake, isLost: !isSetByConstructor);
            return;
        }

        // A property with code of its own may keep its value in a field of any name.
        IEnumerable<SourceMember> accountedFor = Bound.Concat(_byBound[false].Where(IsLeftOut));
        bool mayBelongToMember =
            stored.Property is null && accountedFor.Any(member => member is { Symbol: IPropertySymbol, IsAutoProperty: false });
        bool isPlumbing =
            Bound.Any()
            && stored.Field.Type.IsReferenceType
            && !stored.Field.Type.Implements("System.Collections.IEnumerable")
            && !IsInPublicSignature(stored);
        if (!isSetByConstructor && !mayBelongToMember && !isPlumbing)
        {
            _lost = _lost with { Hidden = _lost.Hidden ?? stored.Name };
        }
    }

    /// <summary>Whether a public method or constructor takes or returns a field's type, which is then no mere detail of its owner.</summary>
    private static bool IsInPublicSignature(StoredField stored) =>
        stored
            .Field.ContainingType.GetMembers()
            .OfType<IMethodSymbol>()
            .Where(method =>
                method is { DeclaredAccessibility: Accessibility.Public, MethodKind: MethodKind.Ordinary or MethodKind.Constructor }
            )
            .SelectMany(method => method.Parameters.Select(parameter => parameter.Type).Append(method.ReturnType))
            .Contains(stored.Field.Type, SymbolEqualityComparer.Default);

    /// <summary>Whether every value of a type went through the constructor that binding calls, or through one of a base type.</summary>
    private bool HasOnlyOneConstructor(INamedTypeSymbol owner)
    {
        if (record.Constructor is not { } chosen)
        {
            return false;
        }

        bool IsCopyOrDefault(IMethodSymbol other) =>
            (type.IsValueType && other.Parameters.Length == 0) || (other.Parameters is [var only] && IsSame(only.Type, type));

        bool isOnlyOne = type.InstanceConstructors.All(other => IsSame(other, chosen) || IsCopyOrDefault(other));
        return isOnlyOne && (chosen.Parameters.Length > 0 || !owner.IsInReferenceAssembly());
    }

    private void Add(SourceMember member, bool isLost)
    {
        if (IsLeftOut(member))
        {
            return;
        }

        if (!Compared.Contains(member))
        {
            Compared.Add(member);
        }

        if (isLost)
        {
            _lost = _lost with { Unsettable = _lost.Unsettable ?? member.Name };
        }
    }

    /// <summary>Whether the record is a partial type with no members, and with an attribute that another generator may act on.</summary>
    private bool IsEmptyPartialWithAttribute() =>
        context.IsOwn(type)
        && !record.All().Any()
        && !StoredField.AllOf(type).Any()
        && type.GetAttributes()
            .Any(attribute => attribute.AttributeClass is { } marker && !marker.IsFrameworkType() && !marker.IsFromNodeSdk())
        && type.DeclaringSyntaxReferences.Any(reference =>
            reference.GetSyntax(context.CancellationToken) is TypeDeclarationSyntax declaration
            && declaration.Modifiers.Any(SyntaxKind.PartialKeyword)
        );

    private static bool IsLeftOut(SourceMember member) => member.IsIgnored || member.IsNeverRead || member.IsNeverWritten;

    private static bool IsReset(FieldUse write) => write.Value is LiteralExpressionSyntax or DefaultExpressionSyntax;

    private static bool IsUnrepeatable(ExpressionSyntax? value) => value is not null && NamesIn(value).Any(Unrepeatable.Contains);

    private static IEnumerable<string> NamesIn(SyntaxNode syntax) =>
        syntax.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>().Select(name => name.Identifier.ValueText);

    private static bool IsOverrideOf(ISymbol member, ISymbol other) => member.IsOverride && member.Name == other.Name;

    private static bool IsSame(ISymbol? left, ISymbol? right) =>
        left is not null && SymbolEqualityComparer.Default.Equals(left.OriginalDefinition, right?.OriginalDefinition);
}
