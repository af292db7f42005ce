using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>An instance field of a type, whether its author or the compiler declared it.</summary>
internal sealed class StoredField
{
    private const string BackingSuffix = ">k__BackingField";
    private const string CapturedSuffix = ">P";

    private static readonly string[] CacheWords = ["cache", "hash", "lazy"];

    private StoredField(IFieldSymbol field)
    {
        Field = field;
        Name = DisplayNameOf(field.Name);
        if (field.Name.EndsWith(BackingSuffix, StringComparison.Ordinal))
        {
            Declaration = field.AssociatedSymbol ?? field.ContainingType.GetMembers(Name).OfType<IPropertySymbol>().FirstOrDefault();
        }
        else if (field.Name.EndsWith(CapturedSuffix, StringComparison.Ordinal))
        {
            Declaration = field
                .ContainingType.InstanceConstructors.Where(constructor => constructor.IsPrimary())
                .SelectMany(constructor => constructor.Parameters)
                .FirstOrDefault(parameter => parameter.Name == Name);
        }
    }

    public IFieldSymbol Field { get; }

    /// <summary>The name that its author knows it by.</summary>
    public string Name { get; }

    /// <summary>What code names to use it: an auto-property, a parameter of a primary constructor, or else the field.</summary>
    [System.Diagnostics.CodeAnalysis.AllowNull]
    public ISymbol Declaration
    {
        get => field ?? Field;
        private init;
    }

    public IPropertySymbol? Property => Declaration as IPropertySymbol;

    /// <summary>Whether code outside its type can assign it after construction.</summary>
    public bool IsSettableFromOutside =>
        Declaration switch
        {
            IPropertySymbol property => property.SetMethod is { IsInitOnly: false, DeclaredAccessibility: not Accessibility.Private },
            IFieldSymbol declared => declared is { IsReadOnly: false, DeclaredAccessibility: not Accessibility.Private },
            _ => false,
        };

    /// <summary>Whether its name says that it only saves computing something again.</summary>
    public bool IsNamedAsCache => Array.Exists(CacheWords, word => Name.IndexOf(word, StringComparison.OrdinalIgnoreCase) >= 0);

    /// <summary>Lists the fields of a type and of its base types, apart from those of .NET's own classes.</summary>
    public static IEnumerable<StoredField> AllOf(INamedTypeSymbol type) =>
        type.SelfAndBaseTypes()
            .Where(owner => !owner.IsFrameworkType())
            .Reverse()
            .SelectMany(owner => owner.GetMembers().OfType<IFieldSymbol>())
            .Where(declared => declared is { IsStatic: false, IsConst: false })
            .Select(declared => new StoredField(declared));

    /// <summary>Takes the compiler's marks off the name of a field.</summary>
    public static string DisplayNameOf(string name) => name is ['<', ..] && name.IndexOf('>') is > 1 and int end ? name[1..end] : name;

    /// <summary>Whether it is named after a member, as <c>_total</c>, <c>m_total</c> and <c>total_</c> are after <c>Total</c>.</summary>
    public bool IsNamedAfter(string member)
    {
        string name = Name.StartsWith("m_", StringComparison.Ordinal) ? Name[2..] : Name;
        return name.Trim('_').Equals(member.Trim('_'), StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Whether its name and a member's start with the same word, as <c>rawText</c> and <c>RawJson</c> do.</summary>
    public bool StartsLike(string member) => FirstWord(Name) == FirstWord(member);

    /// <summary>Whether a member of a type could return the field's value as it is, or as a read-only view.</summary>
    public bool Fits(ITypeSymbol type)
    {
        ITypeSymbol own = Field.Type is INamedTypeSymbol { Name: "Nullable", TypeArguments: [var value] } ? value : Field.Type;
        bool hasSameItems =
            own is INamedTypeSymbol { Arity: > 0 } collection
            && type is INamedTypeSymbol view
            && Enumerable.SequenceEqual<ITypeSymbol>(collection.TypeArguments, view.TypeArguments, SymbolEqualityComparer.Default);
        return hasSameItems || SymbolEqualityComparer.Default.Equals(own, type) || SymbolEqualityComparer.Default.Equals(Field.Type, type);
    }

    private static string FirstWord(string name) => Values.Wording.Humanize(name.Trim('_')).Split(' ')[0];
}
