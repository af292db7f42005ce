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

    private ParseContext Context => ports.Context;

    /// <summary>
    /// Whether a type's members are its content. That holds for any class or struct but collections and the framework's own.
    /// </summary>
    public static bool CanBeRecord(ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct, SpecialType: SpecialType.None, IsStatic: false } named
        && !IsFrameworkType(named)
        && !named.SelfAndBaseTypes().Any(ancestor => ancestor.Is("System.Exception") || ancestor.Is("System.IO.Stream"))
        && !type.Implements("System.Collections.IEnumerable")
        && (type.ContainingAssembly.Name != "NodeSdk" || type.Name is "None" or "Iteration");

    /// <summary>Returns the model of a type, or null after reporting that the type cannot be used.</summary>
    public TypeModel? Parse(ITypeSymbol type)
    {
        if (type.HasErrors())
        {
            Context.MarkBroken();
            return null;
        }

        if (type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable)
        {
            return ParseNullable(nullable);
        }

        TypeModel? model = type switch
        {
            _ when ScalarOf(type) is { } scalar => ParseScalar(type, scalar),
            _ when CollectionOf(type) is { } collection => ParseCollection(type, collection),
            INamedTypeSymbol { TypeKind: TypeKind.Enum } enumType => ParseEnum(enumType),
            INamedTypeSymbol record when CanBeRecord(record) => ParseRecord(record),
            _ => Refuse(type, Advice(type)),
        };
        bool allowsNull = type is { IsReferenceType: true, NullableAnnotation: not NullableAnnotation.NotAnnotated };
        return model is null ? null : model with { AllowsNull = allowsNull };
    }

    public static TypeModel ParseSubgraph(ITypeSymbol type) =>
        ParseScalar(type, ScalarType.Subgraph) with
        {
            AllowsNull = type.NullableAnnotation == NullableAnnotation.Annotated,
        };

    private static bool IsFrameworkType(INamedTypeSymbol type) =>
        type.ContainingAssembly.Name.Split('.')[0] is "System" or "mscorlib" or "netstandard"
        && !type.ContainingAssembly.Locations.Any(location => location.IsInSource);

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
            IsMutable = type is IArrayTypeSymbol,
        };

    private static string Advice(ITypeSymbol type) =>
        type switch
        {
            { Name: "Branch" } => "a branch can only be one of a node's outputs.",
            { Name: "NamedBranch" } => "it can only be one of a node's outputs, marked [BranchesFrom].",
            { Name: "Subgraph" } => "a nested graph can only be a parameter that is [Configurable] and not [Connectable].",
            { Name: "ParameterBag" } => "it can only be one parameter, marked [ExtraParameters].",
            { Name: "Optional" } => "Optional<T> can only be the whole type of a member.",
            { SpecialType: SpecialType.System_Object } or { TypeKind: TypeKind.Dynamic } => "use NodeValue for a port that takes anything.",
            { IsTupleType: true } => "a tuple's names do not exist at run time. Use a record.",
            IArrayTypeSymbol => "use a list of lists.",
            _ when type.Implements("System.Collections.IEnumerable") =>
                "use IReadOnlyList<T>, IReadOnlySet<T> or IReadOnlyDictionary<string, T>.",
            _ => "it has no JSON form. Use a record, a list, a built-in value or NodeValue, and take services in the node's constructor.",
        };

    private TypeModel? ParseNullable(INamedTypeSymbol type)
    {
        if (Parse(type.TypeArguments[0]) is not { } value)
        {
            return null;
        }

        return new TypeModel(PortKind.Nullable, value.Name + "?", "Nullable" + value.SimpleName, IsValueType: true)
        {
            Element = value,
            AllowsNull = true,
        };
    }

    private TypeModel? ParseCollection(ITypeSymbol type, CollectionType collection)
    {
        IReadOnlyList<ITypeSymbol> arguments = type is IArrayTypeSymbol array
            ? [array.ElementType]
            : ((INamedTypeSymbol)type).TypeArguments;
        if (arguments is [{ SpecialType: not SpecialType.System_String }, _])
        {
            return Refuse(type, "the keys of a JSON object are strings.");
        }

        if (Parse(arguments[^1]) is not { } element)
        {
            return null;
        }

        if (collection.ReadOnlyAlternative is { } alternative)
        {
            Context.Report(Rules.MutablePort, member.Location, member.Name, type.ShortName(), alternative);
        }

        // A sequence may be lazy or single-use, so like a mutable list it is never shared.
        return new TypeModel(collection.Kind, type.CodeName(), $"{collection.Kind}Of{element.SimpleName}", type.IsValueType)
        {
            Collection = collection,
            Element = element,
            IsMutable = collection.ReadOnlyAlternative is not null || collection.CountProperty is null,
        };
    }

    private TypeModel? ParseEnum(INamedTypeSymbol type)
    {
        Context.Use(type);
        if (!Context.CanName(type))
        {
            return Refuse(type, "generated code cannot reach it. Make it public or internal.");
        }

        if (type.FindAttribute("System.FlagsAttribute") is not null)
        {
            return Refuse(type, "a combination of flags has no one name. Use an IReadOnlySet<T> of a plain enum.");
        }

        EquatableArray<EnumMember> members = EnumParser.Parse(Context, type);
        if (members.Count == 0)
        {
            return Refuse(type, "the enum has no members.");
        }

        return new TypeModel(PortKind.Enum, type.CodeName(), type.Name, IsValueType: true) { EnumMembers = members };
    }

    private TypeModel? ParseRecord(INamedTypeSymbol type)
    {
        if (ports.FindFault(type) is { } fault)
        {
            return Refuse(type, fault);
        }

        bool isMutable = new RecordMembers(Context, type).IsMutable();
        if (isMutable)
        {
            Context.Report(Rules.MutablePort, member.Location, member.Name, type.ShortName(), "init in place of set");
        }

        return new TypeModel(PortKind.Record, type.CodeName(), type.Name, type.IsValueType)
        {
            RecordKey = ports.Include(type),
            IsMutable = isMutable,
        };
    }

    private TypeModel? Refuse(ITypeSymbol type, string advice)
    {
        Context.Fail(Rules.UnsupportedType, member.Location, $"'{member.Name}'", type.ShortName(), advice);
        return null;
    }
}
