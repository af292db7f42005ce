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

    /// <summary>Any class or struct, except the framework's own and collections, whose properties are not their content.</summary>
    public static bool CanBeRecord(ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct, SpecialType: SpecialType.None, IsStatic: false } named
        && !IsFrameworkType(named)
        && !named.Lineage().Any(ancestor => ancestor.Is("System.Exception") || ancestor.Is("System.IO.Stream"))
        && !type.Implements("System.Collections.IEnumerable")
        && (type.ContainingAssembly.Name != "NodeSdk" || type.Name is "None" or "Iteration");

    /// <summary>Null after reporting that the type cannot be used.</summary>
    public TypeModel? Parse(ITypeSymbol type)
    {
        if (type.HasErrors())
        {
            Context.Abandon();
            return null;
        }

        if (type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable)
        {
            return Parse(nullable.TypeArguments[0]) is { } value
                ? new TypeModel(PortKind.Nullable, value.Name + "?", "Nullable" + value.SimpleName, IsValueType: true)
                {
                    Element = value,
                    AllowsNull = true,
                }
                : null;
        }

        TypeModel? model =
            ScalarOf(type) is { } scalar ? ParseScalar(type, scalar)
            : CollectionOf(type) is { } collection ? ParseCollection(type, collection)
            : type is INamedTypeSymbol { TypeKind: TypeKind.Enum } enumType ? ParseEnum(enumType)
            : CanBeRecord(type) ? ParseRecord((INamedTypeSymbol)type)
            : Refuse(type, Advice(type));
        return model is null
            ? null
            : model with
            {
                AllowsNull = type is { IsReferenceType: true, NullableAnnotation: not NullableAnnotation.NotAnnotated },
            };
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

        if (collection.Instead is { } instead)
        {
            Context.Report(Rules.MutablePort, member.Location, member.Name, type.ShortName(), instead);
        }

        // A sequence may be lazy or single-use, so like a mutable list it is never shared.
        return new TypeModel(collection.Kind, type.CodeName(), $"{collection.Kind}Of{element.SimpleName}", type.IsValueType)
        {
            Collection = collection,
            Element = element,
            IsMutable = collection.Instead is not null || collection.Count is null,
        };
    }

    private TypeModel? ParseEnum(INamedTypeSymbol type)
    {
        Context.Use(type);
        return !Context.CanName(type) ? Refuse(type, "generated code cannot reach it. Make it public or internal.")
            : type.FindAttribute("System.FlagsAttribute") is not null
                ? Refuse(type, "a combination of flags has no one name. Use an IReadOnlySet<T> of a plain enum.")
            : EnumParser.Parse(Context, type) is { Count: > 0 } members
                ? new TypeModel(PortKind.Enum, type.CodeName(), type.Name, IsValueType: true) { EnumMembers = members }
            : Refuse(type, "the enum has no members.");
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
