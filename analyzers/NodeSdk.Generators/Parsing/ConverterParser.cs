using System.Text.Json;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads the attributes that name a System.Text.Json converter, and checks that generated code can use it.</summary>
internal static class ConverterParser
{
    /// <summary>Finds <c>[JsonConverter]</c>, or an attribute that derives from it.</summary>
    public static AttributeData? FindJsonConverter(IEnumerable<AttributeData> attributes) =>
        attributes.FirstOrDefault(attribute => attribute.AttributeClass.SelfAndBaseTypes().Any(type => type.Is(JsonAttributes.Converter)));

    /// <summary>Returns the class that a <c>[JsonConverter]</c> or an <c>[assembly: NodeConverter]</c> names.</summary>
    public static INamedTypeSymbol? ConverterOf(AttributeData attribute) =>
        attribute.Positional(attribute.AttributeClass.Is(RegisteredConverters.Attribute) ? 1 : 0) as INamedTypeSymbol;

    /// <summary>Whether an attribute names System.Text.Json's converter that writes the members of an enum by their names.</summary>
    public static bool IsStringEnumConverter(AttributeData attribute) =>
        ConverterOf(attribute) is { Name: "JsonStringEnumConverter" } converter && converter.IsFrameworkType();

    /// <summary>Describes the converter that an attribute names. <see cref="FindFault"/> must have found nothing wrong.</summary>
    public static ConverterForm Parse(ParseContext context, AttributeData attribute, ITypeSymbol type, string? schema)
    {
        string? compact = schema is not null && FindSchemaFault(schema) is null ? NodeValue.Parse(schema).ToJsonString() : null;
        if (IsDerivedAttribute(attribute))
        {
            context.Use(attribute.AttributeClass!);
            return new ConverterForm($"new {attribute.AttributeClass!.CodeName()}().CreateConverter(typeof({type.CodeName()}))", compact);
        }

        INamedTypeSymbol converter = Close(ConverterOf(attribute)!, type);
        context.Use(converter);
        if (converter.TypeKind != TypeKind.Error && !context.CanName(converter))
        {
            return new ConverterForm(converter.CodeName(), compact) { PrivateConstructor = Accessors.OfHiddenClass(converter) };
        }

        return new ConverterForm($"new {converter.CodeName()}()", compact);
    }

    /// <summary>Returns why the converter that an attribute names cannot be used for a type, or null if it can.</summary>
    public static string? FindFault(ParseContext context, AttributeData attribute, ITypeSymbol type)
    {
        if (IsDerivedAttribute(attribute))
        {
            bool createsConverter = attribute.AttributeClass!.GetMembers("CreateConverter").Any(method => method.IsOverride);
            bool hasArguments = attribute.ConstructorArguments.Length + attribute.NamedArguments.Length > 0;
            return createsConverter && !hasArguments && context.CanName(attribute.AttributeClass)
                ? null
                : "generated code cannot tell which converter that attribute makes";
        }

        if (ConverterOf(attribute) is not { } named)
        {
            return "it names no converter";
        }

        // Another generator may be about to add the class. If not, the compiler reports it.
        if (named.TypeKind == TypeKind.Error)
        {
            return null;
        }

        INamedTypeSymbol converter = Close(named, type);
        ITypeSymbol? converted = converter.SelfAndBaseTypes().FirstOrDefault(IsGenericConverter)?.TypeArguments[0];
        return converter switch
        {
            _ when !converter.SelfAndBaseTypes().Any(ancestor => ancestor.Is(JsonAttributes.Namespace + ".JsonConverter")) =>
                $"'{converter.Name}' is not a JsonConverter",
            { IsUnboundGenericType: true } or { IsAbstract: true } => $"'{converter.Name}' is abstract, or lacks its type arguments",
            _ when !context.CanName(converter) && (converter.IsGenericType || converter.IsFileLocal) =>
                $"'{converter.Name}' is not accessible from generated code",
            _ when !converter.InstanceConstructors.Any(constructor => CanCall(context, constructor)) =>
                $"'{converter.Name}' has no accessible constructor that takes nothing",
            _ when converted is not null && !CanConvert(converted, type) => $"'{converter.Name}' converts '{converted.ShortName()}'",
            _ => null,
        };
    }

    /// <summary>Returns what is wrong with a schema, or null if nothing is.</summary>
    public static string? FindSchemaFault(string schema)
    {
        try
        {
            NodeValue json = NodeValue.Parse(schema);
            string? fault = json.Kind == NodeValueKind.Object ? null : "It must be a JSON object.";
            SchemaReader.Read(json, (_, message) => fault ??= message);
            return fault;
        }
        catch (JsonException e)
        {
            return e.Message;
        }
    }

    private static bool IsDerivedAttribute(AttributeData attribute) =>
        !attribute.AttributeClass.Is(JsonAttributes.Converter) && !attribute.AttributeClass.Is(RegisteredConverters.Attribute);

    private static bool IsGenericConverter(INamedTypeSymbol type) => type.Is(JsonAttributes.Namespace + ".JsonConverter`1");

    private static bool CanCall(ParseContext context, IMethodSymbol constructor) =>
        context.CanName(constructor.ContainingType)
            ? context.CanName(constructor) && constructor.Parameters.All(parameter => parameter.IsOptional)
            : constructor.Parameters.Length == 0;

    private static bool CanConvert(ITypeSymbol converted, ITypeSymbol type) =>
        SymbolEqualityComparer.Default.Equals(converted, type)
        || type is INamedTypeSymbol { IsUnboundGenericType: true }
        || (
            type is INamedTypeSymbol named && (converted.SpecialType == SpecialType.System_Object || Subclasses.IsDerived(named, converted))
        );

    /// <summary>Gives an open generic converter the type arguments of the type that it converts.</summary>
    private static INamedTypeSymbol Close(INamedTypeSymbol converter, ITypeSymbol type) =>
        converter.IsUnboundGenericType && type is INamedTypeSymbol generic && generic.Arity == converter.Arity
            ? converter.OriginalDefinition.Construct([
                .. (generic.IsUnboundGenericType ? generic.OriginalDefinition : generic).TypeArguments,
            ])
            : converter;
}
