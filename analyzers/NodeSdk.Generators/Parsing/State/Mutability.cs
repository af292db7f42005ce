using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Tells whether a node that is handed a value could change it, and so whether each reader needs a copy. It looks at fields, private
/// ones too, since those are what a method changes.
/// </summary>
internal sealed class Mutability(ParseContext context)
{
    /// <summary>Ends the walk through a generic type that contains ever larger instances of itself.</summary>
    private const int MaxGenericDepth = 8;

    private readonly Dictionary<ITypeSymbol, Layout> _layouts = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ITypeSymbol, bool> _needsCopy = new(SymbolEqualityComparer.Default);

    /// <summary>Whether a value of the type, or anything within it, can be changed.</summary>
    public bool NeedsCopy(ITypeSymbol type)
    {
        if (!_needsCopy.TryGetValue(type, out bool needsCopy))
        {
            needsCopy = Within(type).Any(inner => LayoutOf(inner).IsMutable);
            _needsCopy[type] = needsCopy;
        }

        return needsCopy;
    }

    /// <summary>Lists a type, and every type that its values may hold.</summary>
    public IEnumerable<ITypeSymbol> Within(ITypeSymbol start)
    {
        HashSet<ITypeSymbol> seen = new(SymbolEqualityComparer.Default) { start };
        Queue<ITypeSymbol> pending = new([start]);
        while (pending.Count > 0)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            ITypeSymbol type = pending.Dequeue();
            yield return type;

            foreach (ITypeSymbol part in LayoutOf(type).Parts.Where(seen.Add))
            {
                pending.Enqueue(part);
            }
        }
    }

    public Layout LayoutOf(ITypeSymbol type)
    {
        if (!_layouts.TryGetValue(type, out Layout? layout))
        {
            layout = Describe(type);
            _layouts[type] = layout;
        }

        return layout;
    }

    private Layout Describe(ITypeSymbol type)
    {
        if (type.SpecialType == SpecialType.System_String || type.HasErrors() || type.GenericDepth() > MaxGenericDepth)
        {
            return Layout.Shared;
        }

        if (FindCloneCall(type) is { } call)
        {
            return new Layout(IsMutable: true) { Expression = call };
        }

        if (CopiedCollections.Find(context, type) is { } collection)
        {
            // A sequence may be lazy or single-use, so like a mutable list it is never shared.
            bool isMutable = type.IsMutableCollection() || type.Name == "IEnumerable";
            IEnumerable<StoredField> added = collection.CopiesFields ? StoredField.AllOf((INamedTypeSymbol)type) : [];
            return new Layout(isMutable)
            {
                Collection = collection,
                Inner = collection.Element,
                Fields = [.. added.Select(stored => new Part(stored.Name, stored.Field, stored.Field.Type))],
            };
        }

        return type switch
        {
            INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable => new Layout(IsMutable: false)
            {
                Expression = "value.HasValue ? {0}(value.Value, copier) : value",
                Inner = nullable.TypeArguments[0],
            },
            INamedTypeSymbol optional when optional.Is("NodeSdk.Optional`1") => new Layout(IsMutable: false)
            {
                Expression = "value.HasValue ? Optional.Of({0}(value.Value, copier)) : value",
                Inner = optional.TypeArguments[0],
            },
            INamedTypeSymbol pair when pair.Is("System.Collections.Generic.KeyValuePair`2") => new Layout(IsMutable: false)
            {
                Expression = "new(value.Key, {0}(value.Value, copier))",
                Inner = pair.TypeArguments[1],
            },
            INamedTypeSymbol { IsTupleType: true } tuple => new Layout(IsMutable: false)
            {
                Fields = [.. tuple.TupleElements.Select(Part.Of)],
            },
            _ when type.IsFrameworkType() || type is not INamedTypeSymbol => type.IsMutableCollection() ? Layout.Uncopyable : Layout.Shared,
            INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct or TypeKind.Interface } named when !named.IsFromNodeSdk() =>
                DescribeObject(named),
            _ => Layout.Shared,
        };
    }

    /// <summary>Returns the expression that copies a value of a type, for those that need no more than one call.</summary>
    private static string? FindCloneCall(ITypeSymbol type) =>
        type switch
        {
            _ when type.Implements("Google.Protobuf.IDeepCloneable`1") && type.Implements("Google.Protobuf.IMessage") => "value?.Clone()",
            _ when type.ContainingNamespace.Is("System.Text.Json.Nodes") && type.IsReferenceType =>
                $"({type.CodeName()})value?.DeepClone()",
            { SpecialType: SpecialType.System_Object } => "copier.Untyped(value)",
            _ when type.Is("System.Text.StringBuilder") => "value is null ? null : new(value.ToString())",
            _ when type.Is("System.Collections.BitArray") => "value is null ? null : new(value)",
            INamedTypeSymbol { TypeArguments: [{ IsUnmanagedType: true }] } when type.Is("System.Memory`1") => "value.ToArray()",
            IArrayTypeSymbol { Rank: > 1, ElementType.IsUnmanagedType: true } => $"({type.CodeName()})value?.Clone()",
            _ => null,
        };

    private Layout DescribeObject(INamedTypeSymbol type)
    {
        context.DependOn(type);
        context.Inspect(type);

        // Two copies of an object that owns a resource would both release it.
        bool ownsResource = type.Implements("System.IDisposable") || type.Implements("System.IAsyncDisposable") || HasFinalizer(type);
        if (ownsResource || (!context.IsOwn(type) && HasFixedInstances(type)))
        {
            return Layout.Shared;
        }

        // The parts of someone else's collection may refer to each other in ways that a copy of its fields would break.
        if (type.SelfAndBaseTypes().Any(owner => !context.IsOwn(owner) && owner.IsMutableCollection()))
        {
            return Layout.Uncopyable;
        }

        INamedTypeSymbol[] subclasses = [.. Subclasses.Of(context, type)];
        if (type.IsAbstract)
        {
            return new Layout(IsMutable: false) { Subclasses = subclasses };
        }

        bool isMutable = false;
        List<Part> fields = [];
        foreach (StoredField stored in StoredField.AllOf(type))
        {
            (bool isAssigned, bool isExposed) = context.IsOwn(stored.Field) ? ReadSource(stored) : ReadDeclaration(stored, type);
            isMutable |= isAssigned;

            // A private field of the type object is most often a lock.
            if (
                stored is { Field.Type.SpecialType: SpecialType.System_Object, Declaration.DeclaredAccessibility: not Accessibility.Public }
            )
            {
                continue;
            }

            // A collection that its owner only reads can be shared, unless its items cannot.
            ITypeSymbol watched = isExposed ? stored.Field.Type : FindSoleContent(stored.Field.Type) ?? stored.Field.Type;
            fields.Add(new Part(stored.Name, stored.Field, watched));
        }

        foreach (
            INamedTypeSymbol owner in type.SelfAndBaseTypes().Where(owner => owner.IsInReferenceAssembly() && !owner.IsFrameworkType())
        )
        {
            // A reference assembly shows no private fields, so what its properties hold is out of reach.
            IPropertySymbol[] properties = [.. owner.GetMembers().OfType<IPropertySymbol>().Where(property => !property.IsStatic)];
            isMutable |= properties.Any(property => property.SetMethod is { IsInitOnly: false }) || (!type.IsRecord && HasMethods(owner));
            fields.AddRange(properties.Select(property => new Part(property.Name, Field: null, property.Type)));
        }

        return new Layout(isMutable && !type.IsValueType) { Fields = [.. fields], Subclasses = subclasses };
    }

    /// <summary>Returns the type of a collection's items, unless it has keys or fields that may be mutable too.</summary>
    private ITypeSymbol? FindSoleContent(ITypeSymbol type)
    {
        CopiedCollection? collection = CopiedCollections.Find(context, type);
        bool hasPlainKeys = collection?.Key is null or { IsValueType: true } or { SpecialType: SpecialType.System_String };
        return collection is { CopiesFields: false } && hasPlainKeys ? collection.Element : null;
    }

    /// <summary>Returns whether a field can be assigned after construction, and whether what it refers to can be changed.</summary>
    private (bool IsAssigned, bool IsExposed) ReadSource(StoredField stored)
    {
        bool isPrivate = stored.Declaration is IParameterSymbol or { DeclaredAccessibility: Accessibility.Private };
        bool isSettled =
            stored.IsSettableFromOutside || (stored.Field.IsReadOnly && (!isPrivate || !stored.Field.Type.IsMutableCollection()));
        if (isSettled)
        {
            return (stored.IsSettableFromOutside, true);
        }

        FieldUse[] later = [.. FieldUses.Of(context, stored).Where(use => !use.IsInConstruction && !use.FillsCache)];
        bool isChanged = Array.Exists(later, use => use.Kind == FieldUseKind.Change);
        bool isAssigned = Array.Exists(later, use => use.Kind == FieldUseKind.Assign) || (isChanged && stored.Field.Type.IsValueType);
        return (isAssigned, !isPrivate || isChanged);
    }

    /// <inheritdoc cref="ReadSource"/>
    private static (bool IsAssigned, bool IsExposed) ReadDeclaration(StoredField stored, INamedTypeSymbol type)
    {
        bool hasCodeThatMayChangeIt = type.SelfAndBaseTypes().Any(HasMethods);
        bool isAssigned = stored.IsSettableFromOutside || (!stored.Field.IsReadOnly && !stored.IsNamedAsCache && hasCodeThatMayChangeIt);
        bool isShown = stored.Declaration.DeclaredAccessibility != Accessibility.Private;
        isShown |= type.SelfAndBaseTypes()
            .SelectMany(owner => owner.GetMembers())
            .Any(member =>
                member is IPropertySymbol or IFieldSymbol
                && member.DeclaredAccessibility != Accessibility.Private
                && stored.IsNamedAfter(member.Name)
                && (SourceMember.TypeOf(member).IsMutableCollection() || stored.Field.Type.Name == "IEnumerable")
            );
        return (isAssigned, hasCodeThatMayChangeIt || isShown);
    }

    private static bool HasMethods(INamedTypeSymbol type) => type.HasMethodsThatMayChangeIt(countsSetters: true);

    /// <summary>Whether a class hands out instances of its own, as a currency or a calendar does. Those are compared by reference.</summary>
    private static bool HasFixedInstances(INamedTypeSymbol type) =>
        type.IsReferenceType
        && !type.InstanceConstructors.Any(constructor => constructor.DeclaredAccessibility == Accessibility.Public)
        && type.GetMembers()
            .Any(member =>
                member is { IsStatic: true, DeclaredAccessibility: Accessibility.Public } and (IFieldSymbol or IPropertySymbol)
                && SymbolEqualityComparer.Default.Equals(SourceMember.TypeOf(member), type)
            );

    private static bool HasFinalizer(INamedTypeSymbol type) =>
        type.SelfAndBaseTypes().Any(owner => owner.GetMembers(WellKnownMemberNames.DestructorName).Length > 0);
}
