using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Tells whether binding restores the fields that another assembly declares. Only declarations can be seen, so it goes by names and
/// types. Wherever those leave a doubt, it has the rebuilt record compared with its JSON.
/// </summary>
/// <param name="context">The context.</param>
/// <param name="state">The record.</param>
/// <param name="all">All its fields.</param>
internal sealed class LibraryFields(ParseContext context, RecordState state, StoredField[] all)
{
    /// <summary>How the names of methods start that only answer a question.</summary>
    private static readonly string[] Queries =
    [
        "Accepts",
        "Allows",
        "Calculate",
        "Can",
        "Compare",
        "Compute",
        "Contains",
        "Equals",
        "Find",
        "Format",
        "Get",
        "Has",
        "Is",
        "Matches",
        "To",
    ];

    private INamedTypeSymbol Type => state.Record.Type;

    public void Inspect(IEnumerable<StoredField> fields)
    {
        // A property with code of its own, and with no field named after it, may keep its value in one field of another name.
        List<SourceMember> homeless = [.. state.Bound.Concat(state.Unbound.Where(RecordState.IsLeftOut)).Where(HasNoField)];
        foreach (StoredField stored in fields.Where(stored => !state.Bound.Any(member => stored.IsNamedAfter(member.Name))))
        {
            if (state.Unbound.FirstOrDefault(member => stored.IsNamedAfter(member.Name)) is { } namesake)
            {
                InspectShown(stored, namesake);
            }
            else if (homeless.Find(member => MayBeKeptIn(member, stored)) is { } owner)
            {
                homeless.Remove(owner);
            }
            else if (!BelongsToIgnoredMember(stored))
            {
                InspectUnshown(stored);
            }
        }

        // A reference assembly shows no fields, but still shows which properties have one.
        foreach (SourceMember member in state.Unbound.Where(member => member.Symbol.IsInReferenceAssembly() && member.IsAutoProperty))
        {
            state.Compare(member);
            if (!HasOnlyOneConstructor(member.Symbol.ContainingType))
            {
                state.AddUnsettable(member);
            }
        }
    }

    private bool HasNoField(SourceMember member) =>
        member is { Symbol: IPropertySymbol, IsAutoProperty: false } && !Array.Exists(all, stored => stored.IsNamedAfter(member.Name));

    /// <summary>Whether a field may be a member's. Binding sets one that it can set, whatever it does with the value.</summary>
    private bool MayBeKeptIn(SourceMember member, StoredField stored) =>
        stored.Property is null && (stored.Fits(member.Type) || stored.StartsLike(member.Name) || state.Bound.Contains(member));

    /// <summary>Whether a field seems to be a further one behind an ignored property, as <c>rawText</c> is behind <c>RawJson</c>.</summary>
    private bool BelongsToIgnoredMember(StoredField stored) =>
        stored.Property is null
        && state.Unbound.Any(member =>
            member is { IsIgnored: true, IsAutoProperty: false, Symbol: IPropertySymbol } && stored.StartsLike(member.Name)
        );

    private void InspectShown(StoredField stored, SourceMember member)
    {
        bool isCache = stored.Property is null && IsCache(stored);
        bool isNewEachTime =
            state.Record.Constructor is { Parameters: [] } && stored.Field.Type.Name is "Guid" or "DateTime" or "DateTimeOffset";
        bool canBeChanged = !stored.Field.Type.IsFrameworkType() && context.Mutability.NeedsCopy(stored.Field.Type);
        if (isCache || (IsSetByConstructor(stored) && !isNewEachTime && !canBeChanged))
        {
            state.Compare(member);
        }
        else
        {
            state.AddUnsettable(member);
        }
    }

    private void InspectUnshown(StoredField stored)
    {
        if (IsSetByConstructor(stored) || (stored.Property is null && stored.IsNamedAsCache))
        {
            return;
        }

        // Any computed property may show the field.
        SourceMember[] computed = [.. state.Unbound.Where(HasNoField)];
        foreach (SourceMember member in computed)
        {
            state.Compare(member);
        }

        bool isPlumbing =
            state.Bound.Any()
            && stored.Field.Type.IsReferenceType
            && !stored.Field.Type.Implements("System.Collections.IEnumerable")
            && !stored.Field.Type.Is("System.Text.StringBuilder")
            && !IsInPublicSignature(stored);
        bool isCacheOfProperty = stored.Property is null && IsCache(stored) && Array.Exists(computed, member => stored.Fits(member.Type));
        if (!isPlumbing && !isCacheOfProperty && !CanOnlyBeQueried(stored))
        {
            state.AddHidden(stored);
        }
    }

    /// <summary>Whether a field looks like a cache: it is named so, or it starts as null in a record that has other state.</summary>
    private bool IsCache(StoredField stored) =>
        stored.IsNamedAsCache
        || (stored.Field is { IsReadOnly: false, NullableAnnotation: NullableAnnotation.Annotated } && state.Bound.Any() && !HasMethods());

    /// <summary>
    /// Whether a private field can get its value only from the constructor that binding calls, or be a cache. Its type has no other code
    /// than getters, automatic setters and methods that are named as queries.
    /// </summary>
    private bool CanOnlyBeQueried(StoredField stored)
    {
        INamedTypeSymbol owner = stored.Field.ContainingType;
        return stored is { Property: null, Field.DeclaredAccessibility: Accessibility.Private }
            && state.Bound.Any()
            && HasOnlyOneConstructor(owner)
            && owner.GetMembers().OfType<IMethodSymbol>().All(IsHarmless);

        bool IsHarmless(IMethodSymbol method) =>
            method.MethodKind switch
            {
                _ when method.IsCompilerGenerated() => true,
                MethodKind.Constructor or MethodKind.StaticConstructor => true,
                _ when SymbolEqualityComparer.Default.Equals(method.ReturnType, owner) => false,
                MethodKind.PropertyGet => !method.ReturnType.IsMutableCollection(),
                MethodKind.UserDefinedOperator => true,
                _ => !method.ReturnsVoid && Queries.Contains(Values.Wording.Humanize(method.Name).Split(' ')[0]),
            };
    }

    private bool HasMethods() => Type.SelfAndBaseTypes().Any(owner => owner.HasMethodsThatMayChangeIt(countsSetters: false));

    private bool IsSetByConstructor(StoredField stored) =>
        stored.Field.IsReadOnly
        && !stored.Field.Type.IsMutableCollection()
        && !stored.Field.Type.Is("System.Text.StringBuilder")
        && HasOnlyOneConstructor(stored.Field.ContainingType);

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
        if (state.Record.Constructor is not { } chosen)
        {
            return false;
        }

        bool IsCopyOrDefault(IMethodSymbol other) =>
            (Type.IsValueType && other.Parameters.Length == 0)
            || (other.Parameters is [var only] && SymbolEqualityComparer.Default.Equals(only.Type, Type));

        bool isOnlyOne = Type.InstanceConstructors.All(other =>
            SymbolEqualityComparer.Default.Equals(other, chosen) || IsCopyOrDefault(other)
        );
        return isOnlyOne && (chosen.Parameters.Length > 0 || !owner.IsInReferenceAssembly());
    }
}
