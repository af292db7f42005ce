using System.Collections.Immutable;
using System.Text.Json.Serialization;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Parsing;

/// <summary>Parses the type of one member.</summary>
internal sealed class TypeParser(PortsParser ports, SourceMember member)
{
    public static readonly TypeModel Boolean = new(PortKind.Scalar, "bool", "Boolean", IsValueType: true) { Scalar = ScalarType.Boolean };

    public static readonly TypeModel Extras = new(PortKind.Scalar, "ParameterBag", "Extras", IsValueType: true)
    {
        Scalar = ScalarType.Boolean,
    };

    /// <summary>How the numbers of the member are written, those in its collections too.</summary>
    public JsonNumberHandling NumberHandling { get; init; }

    /// <summary>Whether that handling is declared on the member's record, and so does not reach into a collection of collections.</summary>
    public bool IsHandlingOfRecord { get; init; }

    /// <summary>Whether the member holds extension data, whose values may be declared as <c>object</c>.</summary>
    public bool IsExtensionData { get; init; }

    /// <summary>Whether the type is that of a dictionary's keys.</summary>
    private bool IsKey { get; init; }

    private ParseContext Context => ports.Context;

    /// <summary>
    /// Whether a type's members are its content. That holds for any class or struct but collections and the framework's own.
    /// </summary>
    public static bool CanBeRecord(ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct, SpecialType: SpecialType.None, IsStatic: false } named
        && !named.IsFrameworkType()
        && !named.SelfAndBaseTypes().Any(ancestor => ancestor.Is("System.Exception") || ancestor.Is("System.IO.Stream"))
        && !type.Implements("System.Collections.IEnumerable")
        && (type.ContainingAssembly.Name != "NodeSdk" || type.Name is "None" or "Iteration");

    public static bool IsNamedTuple(ITypeSymbol type) =>
        type is INamedTypeSymbol { IsTupleType: true } tuple && tuple.TupleElements.All(element => element.IsExplicitlyNamedTupleElement);

    /// <summary>Returns the model of the member's whole type, or null after reporting that the type cannot be used.</summary>
    public TypeModel? Parse(ITypeSymbol type) => Parse(type, isWholeMember: true);

    /// <summary>Does the same for a type within the member's, to which a converter on the member does not apply.</summary>
    public TypeModel? ParsePart(ITypeSymbol type) => Parse(type, isWholeMember: false);

    public static TypeModel ParseSubgraph(ITypeSymbol type) =>
        ParseScalar(type, ScalarType.Subgraph) with
        {
            AllowsNull = type.NullableAnnotation == NullableAnnotation.Annotated,
        };

    private TypeModel? Parse(ITypeSymbol type, bool isWholeMember)
    {
        if (type.HasErrors() || Context.IsAbandoned)
        {
            Context.MarkBroken();
            return null;
        }

        if (type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable)
        {
            return ParseNullable(nullable, isWholeMember);
        }

        TypeModel? model = FindConverter(type, isWholeMember) is { } converter ? ParseConverted(type, converter) : ParseUnconverted(type);
        if (model is null)
        {
            return null;
        }

        return model with
        {
            AllowsNull = type is { IsReferenceType: true, NullableAnnotation: not NullableAnnotation.NotAnnotated },
            CopyKey = ports.IncludeCopy(type),
            HasTuples = type.HasTuples(),
        };
    }

    private ChosenConverter? FindConverter(ITypeSymbol type, bool isWholeMember) =>
        IsKey && CanBeRecord(type) ? ports.Forms.FindKeyConverter(type, member) : ports.Forms.FindConverter(type, member, isWholeMember);

    private TypeModel? ParseUnconverted(ITypeSymbol type) =>
        type switch
        {
            _ when ScalarOf(type) is { } scalar => ParseScalar(type, scalar) with
            {
                NumberHandling = scalar.IsNumber ? NumberHandling : JsonNumberHandling.Strict,
            },
            { SpecialType: SpecialType.System_Object } when IsExtensionData => ParseScalar(type, ScalarType.Object),
            _ when CollectionOf(type) is { } collection => ParseCollection(type, ArgumentsOf(type), collection),
            INamedTypeSymbol { TypeKind: TypeKind.Enum } enumType => ParseEnum(enumType, keepsCase: false),
            _ when ports.Forms.FindValueObjectType(type) is { } value => ParseValueObject(type, value),
            _ when ports.Forms.IsParsable(type, member) => ParseCustom(type, new ParsableForm()),
            INamedTypeSymbol named when PolymorphismParser.IsPolymorphic(type) && Context.CanName(type) => ParsePolymorphic(named),
            INamedTypeSymbol record when CanBeRecord(record) || IsNamedTuple(record) => ParseRecord(record),
            _ when CustomCollections.FindPortContract(Context, type) is { } contract => ParseCustomCollection(type, contract),
            _ => Refuse(type, Advice(type)),
        };

    private static ImmutableArray<ITypeSymbol> ArgumentsOf(ITypeSymbol collection) =>
        collection is IArrayTypeSymbol array ? [array.ElementType] : ((INamedTypeSymbol)collection).TypeArguments;

    private static ScalarType? ScalarOf(ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol { Rank: 1, ElementType.SpecialType: SpecialType.System_Byte } => ScalarType.Bytes,
            INamedTypeSymbol { TypeArguments: [{ SpecialType: SpecialType.System_Byte }] } when type.Is("System.ReadOnlyMemory`1") =>
                ScalarType.ByteMemory,
            INamedTypeSymbol when ScalarType.Known.TryGetValue(type.FullMetadataName(), out ScalarType? scalar) => scalar,
            _ => null,
        };

    private static CollectionType? CollectionOf(ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol { Rank: 1 } => CollectionType.Array,
            INamedTypeSymbol { Arity: > 0 }
                when CollectionType.Known.TryGetValue(type.FullMetadataName(), out CollectionType? collection) => collection,
            _ => null,
        };

    private static TypeModel ParseScalar(ITypeSymbol type, ScalarType scalar) =>
        new(PortKind.Scalar, scalar.Name, scalar.Json == JsonTypes.Integer ? type.Name : scalar.Codec, type.IsValueType)
        {
            Scalar = scalar,
            IsMutable = scalar.IsMutable,
        };

    private static string Advice(ITypeSymbol type) =>
        type switch
        {
            { Name: "IAsyncEnumerable" } => "a port holds a whole value. Collect the items into a list.",
            { Name: "Branch" } => "a branch can only be one of a node's outputs.",
            { Name: "NamedBranch" } => "it can only be one of a node's outputs, marked [BranchesFrom].",
            { Name: "Subgraph" } => "a nested graph can only be a parameter that is [Configurable] and not [Connectable].",
            { Name: "ParameterBag" } => "it can only be one parameter, marked [ExtraParameters].",
            { Name: "Optional" } => "Optional<T> can only be the whole type of a member.",
            { SpecialType: SpecialType.System_Object } or { TypeKind: TypeKind.Dynamic } => "use NodeValue for a port that takes anything.",
            { IsTupleType: true } => "give each element of the tuple a name.",
            { TypeKind: TypeKind.Interface } when !type.Implements("System.Collections.IEnumerable") =>
                "name its classes with [JsonDerivedType], or use a record. A service cannot be a port.",
            IArrayTypeSymbol => "use a list of lists.",
            _ when type.Implements("System.Collections.IEnumerable") =>
                "use IReadOnlyList<T>, IReadOnlySet<T> or IReadOnlyDictionary<string, T>.",
            _ => "it has no JSON form. Use a record, a list, a built-in value or NodeValue, or give it one with [assembly: NodeConverter].",
        };

    private TypeModel? ParseNullable(INamedTypeSymbol type, bool isWholeMember)
    {
        if (Parse(type.TypeArguments[0], isWholeMember) is not { } value)
        {
            return null;
        }

        return new TypeModel(PortKind.Nullable, value.Name + "?", "Nullable" + value.SimpleName, IsValueType: true)
        {
            Element = value,
            AllowsNull = true,
        };
    }

    private TypeModel? ParseCollection(ITypeSymbol type, ImmutableArray<ITypeSymbol> arguments, CollectionType collection)
    {
        TypeModel? key = null;
        if (arguments is [{ SpecialType: not SpecialType.System_String } keyType, _])
        {
            key = new TypeParser(ports, member) { IsKey = true }.ParsePart(keyType.WithNullableAnnotation(NullableAnnotation.NotAnnotated));
            if (key is null || !CanBeKey(key))
            {
                return key is null ? null : Refuse(type, "a key must be a string, a number, an enum, or a type that is written as one.");
            }
        }

        TypeParser items = IsHandlingOfRecord && IsCollection(arguments[^1]) ? new TypeParser(ports, member) : this;
        if (items.ParsePart(arguments[^1]) is not { } element)
        {
            return null;
        }

        // A collection with no setter is filled, which a read-only one could not be.
        bool mustBeMutable =
            IsExtensionData
            || (ports.Direction == Direction.In && member.Symbol is IPropertySymbol { SetMethod: null } && !member.IsArgument);
        if (collection.ReadOnlyAlternative is { } alternative && !mustBeMutable)
        {
            Context.Report(Rules.MutablePort, member.Location, member.Name, type.ShortName(), $" Use {alternative}.");
        }

        // A sequence may be lazy or single-use, so like a mutable list it is never shared.
        return new TypeModel(collection.Kind, type.CodeName(), $"{collection.Kind}Of{element.SimpleName}", type.IsValueType)
        {
            Collection = collection,
            Key = key,
            Element = element,
            IsMutable = collection.ReadOnlyAlternative is not null || collection.CountProperty is null,
        };
    }

    private static bool IsCollection(ITypeSymbol type) =>
        type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T
            ? IsCollection(ArgumentsOf(type)[0])
            : type is IArrayTypeSymbol || type.Implements("System.Collections.IEnumerable");

    private static bool CanBeKey(TypeModel key) =>
        key.Kind is PortKind.Enum or PortKind.Custom
        || key.Scalar is { IsMutable: false, Json: JsonTypes.String or JsonTypes.Integer or JsonTypes.Number or JsonTypes.Boolean };

    private TypeModel? ParseCustomCollection(ITypeSymbol type, INamedTypeSymbol contract)
    {
        (PortKind kind, string alternative) = contract switch
        {
            { Arity: 2 } => (PortKind.Dictionary, "IReadOnlyDictionary<TKey, T>"),
            _ when type.Implements("System.Collections.Generic.ISet`1") => (PortKind.Set, "IReadOnlySet<T>"),
            _ => (PortKind.List, "IReadOnlyList<T>"),
        };
        string? comparer = CustomCollections.FindComparerArgument(type);
        var collection = new CollectionType(kind, $"JsonReaders.Filled(new {{1}}({comparer}), items)", alternative)
        {
            TakesComparer = comparer is not null,
            IsCustom = true,
            Loss = CustomCollections.FindLoss(Context, (INamedTypeSymbol)type),
            HasIndexer = false,
            CountProperty = null,
        };
        return ParseCollection(type, contract.TypeArguments, collection);
    }

    private TypeModel? ParseEnum(INamedTypeSymbol type, bool keepsCase)
    {
        Context.Use(type);
        if (!Context.CanName(type))
        {
            return Refuse(type, "generated code cannot reach it. Make it public or internal.");
        }

        EquatableArray<EnumMember> members = EnumParser.Parse(Context, type, keepsCase);
        if (members.Count == 0)
        {
            return Refuse(type, "the enum has no members.");
        }

        return new TypeModel(PortKind.Enum, type.CodeName(), type.Name, IsValueType: true)
        {
            EnumMembers = keepsCase && ports.Direction == Direction.In ? EnumParser.WithPlainNames(members) : members,
            IsFlags = type.FindAttribute("System.FlagsAttribute") is not null,
        };
    }

    private TypeModel? ParseConverted(ITypeSymbol type, ChosenConverter chosen)
    {
        // That converter makes code at run time, and all that it does is known.
        if (type is INamedTypeSymbol { TypeKind: TypeKind.Enum } enumType && ConverterParser.IsStringEnumConverter(chosen.Attribute))
        {
            return ParseEnum(enumType, keepsCase: true);
        }

        ConverterForm form = ConverterParser.Parse(Context, chosen.Attribute, type, chosen.Schema);
        bool readsPlainForm = ports is { Direction: Direction.In, Mode: ParseMode.Real } && ports.HasWholePlainForm(type, member);
        return ParseCustom(type, readsPlainForm ? form with { PlainForm = ParseUnconverted(type) } : form);
    }

    private TypeModel? ParseValueObject(ITypeSymbol type, ITypeSymbol valueType)
    {
        TypeModel? value = ParsePart(valueType.WithNullableAnnotation(NullableAnnotation.NotAnnotated));
        return value is not null && ParseCustom(type, new ValueObjectForm([.. FormChooser.NamedInstancesOf(type)])) is { } model
            ? model with
            {
                Element = value,
            }
            : null;
    }

    private TypeModel? ParseCustom(ITypeSymbol type, CustomForm form)
    {
        Context.Use(type);
        if (!Context.CanName(type) || type.IsRefLikeType)
        {
            return Refuse(type, "generated code cannot reach or store it. Make it public or internal, and not a ref struct.");
        }

        return new TypeModel(PortKind.Custom, type.CodeName(), type.Name, type.IsValueType) { Form = form };
    }

    private TypeModel? ParsePolymorphic(INamedTypeSymbol type) =>
        !type.IsAbstract && ports.FindFault(type) is { } fault ? Refuse(type, fault) : ports.IncludePolymorphic(type);

    private TypeModel? ParseRecord(INamedTypeSymbol type)
    {
        if (ports.FindFault(type) is { } fault)
        {
            return Refuse(type, fault);
        }

        bool isMutable = new RecordMembers(Context, type, isRoot: false).IsMutable();
        if (isMutable)
        {
            string advice = Context.IsOwn(type) ? " Use init in place of set." : "";
            Context.Report(Rules.MutablePort, member.Location, member.Name, type.ShortName(), advice);
        }

        return ports.IncludeRecord(type) with
        {
            IsMutable = isMutable,
        };
    }

    private TypeModel? Refuse(ITypeSymbol type, string advice)
    {
        if (type.ContainingAssembly is not null && !Context.IsOwn(type) && !type.IsFrameworkType() && !type.IsFromNodeSdk())
        {
            advice = "it has no JSON form. Give it a converter with [assembly: NodeConverter].";
        }

        if (member.Symbol is IParameterSymbol && type.IsReferenceType && !type.Implements("System.Collections.IEnumerable"))
        {
            advice += " If it is a service, mark it [Service].";
        }

        Context.Fail(Rules.UnsupportedType, member.Location, $"'{member.Name}'", type.ShortName(), advice);
        return null;
    }
}
