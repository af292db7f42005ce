using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Describes how to copy the mutable types within one record of ports.</summary>
/// <param name="context">The context.</param>
/// <param name="converterOf">Gives the converter that a type is written with, if it has one.</param>
internal sealed class CopyParser(ParseContext context, Func<ITypeSymbol, ConverterForm?> converterOf)
{
    /// <summary>A type with a converter is copied through that if its fields lead to more types than this.</summary>
    private const int MaxTypesBesideConverter = 64;

    private readonly Mutability _mutability = context.Mutability;
    private readonly Dictionary<string, CopyModel?> _copies = [];
    private readonly Queue<ITypeSymbol> _pending = [];

    /// <summary>Returns the copies of all the types that were included.</summary>
    public EquatableArray<CopyModel> Finish()
    {
        while (_pending.Count > 0)
        {
            ITypeSymbol type = _pending.Dequeue();
            _copies[type.CodeName()] = Describe(type);
        }

        return [.. _copies.Values.OfType<CopyModel>().OrderBy(copy => copy.TypeName, StringComparer.Ordinal)];
    }

    /// <summary>Returns the name by which the copy of a type is found, or null if the type needs none or can have none.</summary>
    public string? Include(ITypeSymbol type)
    {
        if (!_mutability.NeedsCopy(type) || !CanCopy(type))
        {
            return null;
        }

        string name = type.CodeName();
        if (_copies.TryAdd(name, null))
        {
            _pending.Enqueue(type);
        }

        return name;
    }

    /// <summary>Finds a mutable part of a type that copying its fields would leave shared. Returns its name, or null.</summary>
    public string? FindUncopied(ITypeSymbol type) => CopiedByFields(type).Select(FindOwnUncopied).FirstOrDefault(name => name is not null);

    /// <summary>Whether a type holds callbacks, which in a copy of its fields would still act on the original.</summary>
    public bool HasCallbacks(ITypeSymbol type) => CopiedByFields(type).Any(HasOwnCallbacks);

    /// <summary>Lists the mutable types within one, apart from those that their converters copy.</summary>
    private IEnumerable<ITypeSymbol> CopiedByFields(ITypeSymbol start)
    {
        HashSet<ITypeSymbol> seen = new(SymbolEqualityComparer.Default) { start };
        Queue<ITypeSymbol> pending = new([start]);
        while (pending.Count > 0)
        {
            ITypeSymbol type = pending.Dequeue();
            if (!_mutability.NeedsCopy(type) || FindCopyingConverter(type) is not null)
            {
                continue;
            }

            yield return type;
            foreach (ITypeSymbol part in _mutability.LayoutOf(type).Parts.Where(seen.Add))
            {
                pending.Enqueue(part);
            }
        }
    }

    private bool CanCopy(ITypeSymbol type) =>
        context.CanName(type) && !type.HasTypeParameters() && (!_mutability.LayoutOf(type).IsUncopyable || converterOf(type) is not null);

    private string? FindOwnUncopied(ITypeSymbol type)
    {
        Layout layout = _mutability.LayoutOf(type);
        if (Array.Find(layout.Fields, part => _mutability.NeedsCopy(part.Watched) && !CanReach(part)) is { } unreachable)
        {
            return $"{type.Name}.{unreachable.Name}";
        }

        if (Array.Find(layout.Subclasses, subclass => _mutability.NeedsCopy(subclass) && !CanCopy(subclass)) is { } unreachableSubclass)
        {
            return unreachableSubclass.ShortName();
        }

        return layout.IsUncopyable ? type.ShortName() : null;
    }

    private bool CanReach(Part part) => CanName(part) && CanCopy(part.Field!.Type);

    private bool CanName(Part part) =>
        part.Field is { } declared && context.CanName(declared.Type) && context.CanName(declared.ContainingType.OriginalDefinition);

    /// <summary>Whether an object may have given a callback to itself or to a part. One that only outside code sets is no such.</summary>
    private bool HasOwnCallbacks(ITypeSymbol type)
    {
        if (type is not INamedTypeSymbol named || _mutability.LayoutOf(type).Fields.Length == 0)
        {
            return false;
        }

        StoredField[] fields = [.. StoredField.AllOf(named)];
        return Array.Exists(fields, stored => IsCallback(stored.Field.Type) && !IsSetFromOutside(stored))
            || Array.Exists(fields, stored => !context.IsOwn(stored.Field) && HasEvents(stored.Field.Type))
            || named.SelfAndBaseTypes().Where(context.IsOwn).Any(SubscribesToEvents);
    }

    private static bool IsSetFromOutside(StoredField stored) =>
        stored.Declaration
            is IPropertySymbol { SetMethod.DeclaredAccessibility: Accessibility.Public }
                or IFieldSymbol { IsReadOnly: false, DeclaredAccessibility: Accessibility.Public }
        && FieldUses.InitializerOf(stored.Declaration) is null;

    private static bool HasEvents(ITypeSymbol type) =>
        (type as INamedTypeSymbol).SelfAndBaseTypes().Any(owner => owner.GetMembers().Any(member => member is IEventSymbol));

    private bool SubscribesToEvents(INamedTypeSymbol type) =>
        type
            .DeclaringSyntaxReferences.SelectMany(reference => reference.GetSyntax(context.CancellationToken).DescendantNodes())
            .OfType<AssignmentExpressionSyntax>()
            .Where(assignment => assignment.IsKind(SyntaxKind.AddAssignmentExpression))
            .Any(assignment =>
                context.Compilation.GetSemanticModel(assignment.SyntaxTree).GetSymbolInfo(assignment.Left).Symbol is IEventSymbol
            );

    private static bool IsCallback(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Delegate
        || type.Is("System.Lazy`1")
        || type.Is("Microsoft.EntityFrameworkCore.Infrastructure.ILazyLoader");

    /// <summary>Returns a type's converter, if that copies it better than its fields would.</summary>
    private ConverterForm? FindCopyingConverter(ITypeSymbol type)
    {
        if (converterOf(type) is not { } converter)
        {
            return null;
        }

        ITypeSymbol[] within = [.. _mutability.Within(type).Take(MaxTypesBesideConverter + 1)];
        bool fieldsWillDo =
            within.Length <= MaxTypesBesideConverter
            && !_mutability.LayoutOf(type).IsUncopyable
            && within.Where(_mutability.NeedsCopy).All(inner => FindOwnUncopied(inner) is null && !HasOwnCallbacks(inner));
        return fieldsWillDo ? null : converter;
    }

    private CopyModel Describe(ITypeSymbol type)
    {
        string name = type.CodeName();
        string simpleName = type is IArrayTypeSymbol array ? array.ElementType.Name + "Array" : type.Name;
        Layout layout = _mutability.LayoutOf(type);
        if (FindCopyingConverter(type) is { } converter)
        {
            return new ConverterCopy(converter)
            {
                TypeName = name,
                SimpleName = simpleName,
                IsValueType = type.IsValueType,
            };
        }

        if (layout.Collection is { } collection)
        {
            return new CollectionCopy(collection.Construction, Include(collection.Element), IsDictionary: collection.Key is not null)
            {
                TypeName = name,
                SimpleName = type.Name.Length == 0 ? simpleName : $"{type.Name}Of{collection.Element.Name}",
                IsValueType = type.IsValueType,
                Key = collection.Key is null ? null : Include(collection.Key),
                Fields = [.. layout.Fields.Where(CanName).Select(DescribeAddedField)],
                Events = collection.CopiesFields ? [.. EventsOf(type).Select(Accessors.OfEvent)] : default,
                Subclasses = [.. CopyableSubclassesOf(type).Select(Include).OfType<string>()],
            };
        }

        if (layout.Expression is { } expression)
        {
            string? inner = layout.Inner is null ? null : Include(layout.Inner);
            string copy = layout.Inner is not null && inner is null ? "value" : expression;
            return new ExpressionCopy(copy, inner)
            {
                TypeName = name,
                SimpleName = simpleName,
                IsValueType = type.IsValueType,
            };
        }

        EquatableArray<FieldCopy> fields = DescribeFields(layout);
        return new ObjectCopy(OnlySubclasses: !layout.IsMutable && fields.Count == 0)
        {
            TypeName = name,
            SimpleName = simpleName,
            IsValueType = type.IsValueType,
            Fields = fields,
            Events = [.. EventsOf(type).Select(Accessors.OfEvent)],
            Subclasses = [.. layout.Subclasses.Select(Include).OfType<string>()],
        };
    }

    /// <summary>Lists the project's classes behind a collection type, apart from those whose copies would share a part.</summary>
    private IEnumerable<INamedTypeSymbol> CopyableSubclassesOf(ITypeSymbol collection) =>
        collection is INamedTypeSymbol { IsReferenceType: true, IsSealed: false } named
            ? Subclasses.OfCollection(context, named).Where(subclass => FindUncopied(subclass) is null && !HasCallbacks(subclass))
            : [];

    /// <summary>Describes a field that a class adds to one of .NET's collections. The copy may be a new object, so each is assigned.</summary>
    private FieldCopy DescribeAddedField(Part part) =>
        new(Literals.Identifier(part.Field!.Name), Accessors.OfField(part.Field), part.Field.Type.CodeName())
        {
            HasCopy = Include(part.Field.Type) is not null,
        };

    /// <summary>Describes the fields to copy. Read-only collections come last, since each may be a view of one of the others.</summary>
    private EquatableArray<FieldCopy> DescribeFields(Layout layout)
    {
        Part[] copied = [.. layout.Fields.Where(part => _mutability.NeedsCopy(part.Watched) && CanReach(part))];
        bool hasMutableCollection = Array.Exists(copied, part => part.Field!.Type.IsMutableCollection());
        List<FieldCopy> fields = [];
        foreach (Part part in layout.Fields.Where(part => part.Field is not null))
        {
            IFieldSymbol declared = part.Field!;
            string? viewItem = hasMutableCollection ? FindViewItem(declared.Type) : null;
            if (copied.Contains(part) || (viewItem is not null && CanReach(part)))
            {
                bool isAssignable = declared.ContainingType.IsTupleType;
                fields.Add(
                    new FieldCopy(
                        Literals.Identifier(declared.Name),
                        isAssignable ? null : Accessors.OfField(declared),
                        declared.Type.CodeName()
                    )
                    {
                        ViewItem = viewItem,
                        HasCopy = copied.Contains(part) && Include(declared.Type) is not null,
                    }
                );
            }
        }

        return [.. fields.OrderBy(copy => copy.ViewItem is not null)];
    }

    private string? FindViewItem(ITypeSymbol type)
    {
        bool isView = type.IsReferenceType && type.IsFrameworkType() && (type.Name.Contains("ReadOnly") || type.Name == "IEnumerable");
        return isView ? CopiedCollections.Find(context, type)?.Element.CodeName() : null;
    }

    /// <summary>Lists the events whose subscribers the compiler keeps in a field of the same name.</summary>
    private IEnumerable<IEventSymbol> EventsOf(ITypeSymbol type) =>
        (type as INamedTypeSymbol)
            .SelfAndBaseTypes()
            .Where(owner => !owner.IsFrameworkType())
            .SelectMany(owner => owner.GetMembers().OfType<IEventSymbol>())
            .Where(declared => declared is { IsStatic: false, IsAbstract: false, AddMethod: { } add } && add.IsCompilerGenerated())
            .Where(declared => context.CanName(declared.Type));
}
