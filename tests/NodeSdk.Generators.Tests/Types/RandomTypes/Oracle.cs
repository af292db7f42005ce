using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>
/// System.Text.Json, with names and enums in camel case, as the judge of what JSON a value has. These differences are intended:
/// <list type="number">
/// <item>A <c>[JsonConverter]</c> by itself applies only if the plain form would lose something, or if there is none, as for flags.
/// <c>[NodeConverter]</c> opts in.</item>
/// <item>Public fields are members, and a tuple's elements have their names.</item>
/// <item><c>WhenWritingNull</c> and <c>WhenWritingDefault</c> leave a member out only if its absence is known to read back the same.
/// Of a library's type that is known only for the parameters of its constructor, and for the public members of one that takes none.</item>
/// <item>An <c>IParsable</c> type with no other form is its text.</item>
/// <item>A key whose converter has no <c>WriteAsPropertyName</c> is named by the string or number that the converter writes.</item>
/// <item>An unnamed subclass is an error if it would fall back to an abstract class or an interface, which cannot be read.</item>
/// <item>An enum value with no name is an error, apart from flags of which none is set.</item>
/// </list>
/// These concern reading only. The test depends on them, since it compares what is read with the value that was written:
/// <list type="number">
/// <item>A get-only collection is cleared and filled.</item>
/// <item><c>WriteAsString</c> implies reading from strings.</item>
/// <item>The discriminator may stand anywhere in its object.</item>
/// <item>State that cannot be restored is an error, and is not dropped. Config cannot tell of state that JSON does not show.</item>
/// </list>
/// A member that is not nullable and has no default is required, and extension data that stands only under its member's own name is read
/// as the data. No JSON that is written shows these two. As in System.Text.Json, a member that <c>[JsonIgnore]</c> keeps from being
/// written or read is lost in a pause, as is what a subclass adds to the class that it falls back to, and empty extension data is the same
/// as none.
/// </summary>
internal sealed class Oracle
{
    private readonly JsonSerializerOptions _options;
    private readonly JsonSerializerOptions _tolerated;
    private readonly JsonSerializerOptions _unrecognized;

    public Oracle(IEnumerable<Assembly> assemblies)
    {
        var forms = new Forms(
            assemblies
                .SelectMany(assembly => assembly.GetCustomAttributes<NodeConverterAttribute>())
                .ToDictionary(attribute => attribute.Type!, attribute => attribute.Converter!)
        );
        IJsonTypeInfoResolver resolver = new DefaultJsonTypeInfoResolver { Modifiers = { ApplyDifferences } };
        _options = new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            IncludeFields = true,
            TypeInfoResolver = resolver,
            Converters = { forms },
        };
        _tolerated = new(_options) { TypeInfoResolver = resolver.WithAddedModifier(type => ChangeDiscriminators(type, ifTolerant: true)) };
        _unrecognized = new(_options)
        {
            TypeInfoResolver = resolver.WithAddedModifier(type => ChangeDiscriminators(type, ifTolerant: false)),
        };
    }

    public Sample Write(object? value, Type type)
    {
        try
        {
            string json = JsonSerializer.Serialize(value, type, _options);
            string tolerated = JsonSerializer.Serialize(value, type, _tolerated);
            string unrecognized = JsonSerializer.Serialize(value, type, _unrecognized);
            return new(json)
            {
                Tolerated = tolerated == json ? null : tolerated,
                Unrecognized = unrecognized == json ? null : unrecognized,
            };
        }
        catch (UnnamedValueException)
        {
            return new(Json: null);
        }
        catch (NotSupportedException e) when (e.Message.Contains(".Unnamed", StringComparison.Ordinal))
        {
            return new(Json: null);
        }
    }

    /// <summary>Gives each class another discriminator, in the types that read such a one as their base class or in the others.</summary>
    private static void ChangeDiscriminators(JsonTypeInfo type, bool ifTolerant)
    {
        if (type.PolymorphismOptions is not { } options)
        {
            return;
        }

        bool isTolerant = options.IgnoreUnrecognizedTypeDiscriminators && !type.Type.IsAbstract;
        if (isTolerant != ifTolerant)
        {
            return;
        }

        for (int i = 0; i < options.DerivedTypes.Count; i++)
        {
            JsonDerivedType named = options.DerivedTypes[i];

            // A base class does not read the quoted numbers that such a subclass writes for its members.
            if (isTolerant && named.DerivedType.IsDefined(typeof(JsonNumberHandlingAttribute)))
            {
                continue;
            }

            options.DerivedTypes[i] = named.TypeDiscriminator is int number
                ? new(named.DerivedType, -number)
                : new(named.DerivedType, $"other {named.TypeDiscriminator}");
        }
    }

    private static void ApplyDifferences(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties)
        {
            var member = (MemberInfo)property.AttributeProvider!;
            Type memberType = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            if (member.IsDefined(typeof(JsonConverterAttribute)) && !Applies(member, memberType))
            {
                property.CustomConverter = null;
            }

            bool isConditional =
                member.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition
                is JsonIgnoreCondition.WhenWritingNull
                    or JsonIgnoreCondition.WhenWritingDefault;
            if (
                isConditional
                && (property.IsRequired || member.IsDefined(typeof(HasOtherDefaultAttribute)) || HasUnseenDefault(type, member))
            )
            {
                property.ShouldSerialize = (_, _) => true;
            }

            // The names of a tuple's elements are not in its type, so the random ones follow from their positions.
            if (type.Type.Name.StartsWith("ValueTuple", StringComparison.Ordinal))
            {
                property.Name = property.Name.Replace("item", "part");
            }
        }

        // The members of an abstract type are written by themselves only when an unnamed subclass falls back to it.
        if (type is { PolymorphismOptions: not null, Type.IsAbstract: true })
        {
            type.OnSerializing = value => throw new NotSupportedException($"{value.GetType()} falls back to an abstract type.");
        }

        if (type.Properties.FirstOrDefault(property => property.IsExtensionData && property.PropertyType == typeof(JsonObject)) is { } data)
        {
            WriteAsDictionary(type, data);
        }
    }

    private static bool HasUnseenDefault(JsonTypeInfo type, MemberInfo member)
    {
        bool isPublic = member is FieldInfo { IsPublic: true } or PropertyInfo { GetMethod.IsPublic: true };

        // System.Text.Json passes over the constructor of a struct, and NodeSdk does not.
        ConstructorInfo? chosen = type.ConstructorAttributeProvider as ConstructorInfo ?? type.Type.GetConstructors().FirstOrDefault();
        ParameterInfo[] parameters = chosen?.GetParameters() ?? [];
        bool needsNoArguments = chosen is null || (chosen.IsPublic && parameters is []);
        bool isArgument = parameters.Any(parameter => member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
        return member.Module.Assembly.GetName().Name == Batch.LibraryName && !isArgument && !(isPublic && needsNoArguments);
    }

    /// <summary>System.Text.Json 10 writes invalid JSON for extension data in a <see cref="JsonObject"/>, so it gets a dictionary.</summary>
    private static void WriteAsDictionary(JsonTypeInfo type, JsonPropertyInfo data)
    {
        JsonPropertyInfo dictionary = type.CreateJsonPropertyInfo(typeof(Dictionary<string, object?>), data.Name);
        dictionary.IsExtensionData = true;
        dictionary.Get = owner => ((JsonObject?)data.Get!(owner))?.ToDictionary(member => member.Key, object? (member) => member.Value);
        type.Properties.Remove(data);
        type.Properties.Add(dictionary);
    }

    /// <summary>Whether the converter on a type or member applies. The random types that lose something have no public constructor.</summary>
    private static bool Applies(MemberInfo owner, Type converted) =>
        owner.IsDefined(typeof(NodeConverterAttribute))
        || (
            converted.IsEnum
                ? converted.IsDefined(typeof(FlagsAttribute)) && owner.IsDefined(typeof(JsonConverterAttribute))
                : converted.GetConstructors() is []
        );

    private sealed class Forms(Dictionary<Type, Type> registered) : JsonConverterFactory
    {
        public override bool CanConvert(Type type) =>
            type.IsEnum
            || registered.ContainsKey(type)
            || IsParsable(type)
            || (FieldDump.IsDeclared(type) && type.IsDefined(typeof(JsonConverterAttribute)));

        public override JsonConverter CreateConverter(Type type, JsonSerializerOptions options)
        {
            if (ConverterOf(type) is not { } converter)
            {
                return Create((type.IsEnum ? typeof(NamedEnum<>) : typeof(PlainOrText<>)).MakeGenericType(type));
            }

            bool writesKeys = converter.GetMethod(nameof(JsonConverter<>.WriteAsPropertyName))!.DeclaringType == converter;
            return writesKeys ? Create(converter) : Create(typeof(KeyedByValue<>).MakeGenericType(type), Create(converter));
        }

        private static JsonConverter Create(Type converter, params object[] arguments) =>
            (JsonConverter)Activator.CreateInstance(converter, arguments)!;

        private Type? ConverterOf(Type type)
        {
            if (registered.TryGetValue(type, out Type? converter))
            {
                return converter;
            }

            return !type.IsEnum && Applies(type, type) ? type.GetCustomAttribute<JsonConverterAttribute>()?.ConverterType : null;
        }
    }

    private sealed class KeyedByValue<T>(JsonConverter<T> converter) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            converter.Write(writer, value, options);

        public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WritePropertyName(JsonSerializer.SerializeToElement(value, options).ToString());
    }

    private static bool IsParsable(Type type) => FieldDump.IsDeclared(type) && type.GetInterface("IParsable`1") is not null;

    private sealed class PlainOrText<T> : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
        {
            if (IsParsable(typeof(T)))
            {
                writer.WriteStringValue(value!.ToString());
                return;
            }

            JsonSerializer.Serialize(writer, new { Value = typeof(T).GetProperty("Value")!.GetValue(value) }, options);
        }

        public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WritePropertyName(value!.ToString()!);
    }

    private sealed class NamedEnum<T> : JsonConverter<T>
        where T : struct, Enum
    {
        private readonly JsonSerializerOptions _names = new()
        {
            Converters = { new JsonStringEnumConverter<T>(Applies(typeof(T), typeof(T)) ? null : JsonNamingPolicy.CamelCase) },
        };

        public override T Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => ToJson(value).WriteTo(writer);

        public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WritePropertyName(ToJson(value).ToString());

        private JsonElement ToJson(T value)
        {
            JsonElement json = JsonSerializer.SerializeToElement(value, _names);
            return json.ValueKind == JsonValueKind.String || json.GetInt32() == 0 ? json : throw new UnnamedValueException();
        }
    }

    private sealed class UnnamedValueException : Exception;
}
