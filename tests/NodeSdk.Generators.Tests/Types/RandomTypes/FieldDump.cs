using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>Describes a value by all its fields, private ones too, with a path and a value on each line.</summary>
internal static class FieldDump
{
    /// <summary>Stands in the path of what <c>[JsonIgnore]</c> keeps from being written or read.</summary>
    public const string Ignored = "(ignored)";

    /// <summary>Stands in the path of what JSON does not show: a private field, or what an unnamed subclass adds.</summary>
    public const string Hidden = "(hidden)";

    /// <summary>Stands in the path of what an unnamed subclass loses when its JSON falls back to that of another class.</summary>
    public const string Sliced = "(sliced)";

    /// <summary>Stands in the path of what a subclass adds, if an unrecognized discriminator is read as the base class.</summary>
    public const string Derived = "(derived)";

    /// <summary>Stands in the path of a dictionary's comparer, which config cannot give.</summary>
    public const string Comparer = "(comparer)";

    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public static string Of(object? value) => string.Join('\n', Lines("value", value).Order(StringComparer.Ordinal));

    public static string Without(string dump, string[] marks) =>
        string.Join('\n', dump.Split('\n').Where(line => !marks.Any(line.Contains)));

    public static bool IsDeclared(Type type) => type.Namespace?.StartsWith("Family", StringComparison.Ordinal) == true && !type.IsArray;

    private static IEnumerable<string> Lines(string path, object? value) =>
        value switch
        {
            null => [$"{path} = null"],
            JsonElement { ValueKind: JsonValueKind.Undefined } => [$"{path} = default"],
            ValueType and IEnumerable when value.Equals(Activator.CreateInstance(value.GetType())) => [$"{path} = default"],
            JsonElement element => Lines(path, JsonSerializer.SerializeToNode(element)),
            JsonValue json => [$"{path} = {json.ToJsonString()}"],
            JsonObject members => [$"{path} = object", .. members.SelectMany(member => Lines($"{path}.{member.Key}", member.Value))],
            string text => [$"{path} = {JsonSerializer.Serialize(text)}"],
            IDictionary entries =>
            [
                $"{path} = object",
                $"{path}{Comparer} = {ComparerOf(entries)}",
                .. entries.Keys.Cast<object>().SelectMany(key => Lines($"{path}[{Key(key)}]", entries[key])),
            ],
            IEnumerable items when IsSet(items) => [$"{path} = set", .. items.Cast<object>().Select(item => $"{path} has {Key(item)}")],
            IEnumerable items => [$"{path} = list", .. items.Cast<object>().SelectMany((item, i) => Lines($"{path}[{i}]", item))],
            ITuple tuple => Enumerable.Range(0, tuple.Length).SelectMany(i => Lines($"{path}.{i}", tuple[i])),
            DateTime or DateTimeOffset or TimeOnly => [$"{path} = {((IFormattable)value).ToString("O", CultureInfo.InvariantCulture)}"],
            decimal number => [$"{path} = {number.ToString("G29", CultureInfo.InvariantCulture)}"],
            not Enum when IsDeclared(value.GetType()) => Fields(path, value),
            _ => [string.Create(CultureInfo.InvariantCulture, $"{path} = {value.GetType().Name} {value}")],
        };

    private static string Key(object key) => Of(key).Replace('\n', ' ');

    private static string? ComparerOf(IDictionary entries)
    {
        PropertyInfo? property = entries.GetType().GetProperty("Comparer") ?? entries.GetType().GetProperty("KeyComparer");
        return property?.GetValue(entries)?.GetType().Name;
    }

    private static bool IsSet(object items) => items.GetType().GetInterface("ISet`1") is not null;

    private static IEnumerable<string> Fields(string path, object value)
    {
        for (Type type = value.GetType(); IsDeclared(type); type = type.BaseType!)
        {
            string owner = path + MarksOf(type, value.GetType());
            yield return $"{owner} is {type.Name}";
            foreach (FieldInfo field in type.GetFields(Declared))
            {
                MemberInfo member = field.Name.StartsWith('<')
                    ? type.GetProperty(field.Name[1..field.Name.IndexOf('>')], Declared)!
                    : field;
                object? content = field.GetValue(value);
                bool isEmptyData =
                    member.IsDefined(typeof(JsonExtensionDataAttribute)) && content is IEnumerable data && !data.Cast<object>().Any();
                foreach (string line in Lines($"{owner}.{member.Name}{MarkOf(member)}", isEmptyData ? null : content))
                {
                    yield return line;
                }
            }
        }
    }

    /// <summary>Returns the marks for the fields that one class adds to a value of the class <paramref name="actual"/>.</summary>
    private static string MarksOf(Type owner, Type actual)
    {
        Type? root = PolymorphicBaseOf(owner);
        JsonPolymorphicAttribute? options = root?.GetCustomAttribute<JsonPolymorphicAttribute>();
        string mark = options?.UnknownDerivedTypeHandling switch
        {
            JsonUnknownDerivedTypeHandling.FallBackToBaseType when IsUnnamed(actual) => Sliced,
            JsonUnknownDerivedTypeHandling.FallBackToNearestAncestor when IsUnnamed(actual) && !IsPartOfNamedAncestor() => Sliced,
            _ => IsUnnamed(owner) ? Hidden : "",
        };
        return options?.IgnoreUnrecognizedTypeDiscriminators == true ? mark + Derived : mark;

        bool IsPartOfNamedAncestor() =>
            root!
                .GetCustomAttributes<JsonDerivedTypeAttribute>()
                .Any(named => actual.IsAssignableTo(named.DerivedType) && named.DerivedType.IsAssignableTo(owner));
    }

    private static bool IsUnnamed(Type type) => type.Name.StartsWith("Unnamed", StringComparison.Ordinal);

    /// <summary>Returns the base class or the interface of a type that has <c>[JsonPolymorphic]</c>, if there is one.</summary>
    private static Type? PolymorphicBaseOf(Type type)
    {
        for (Type? parent = type.BaseType; parent is not null; parent = parent.BaseType)
        {
            if (parent.IsDefined(typeof(JsonPolymorphicAttribute)))
            {
                return parent;
            }
        }

        return type.GetInterfaces().FirstOrDefault(contract => contract.IsDefined(typeof(JsonPolymorphicAttribute)));
    }

    private static string MarkOf(MemberInfo member) =>
        member.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition switch
        {
            JsonIgnoreCondition.Always or JsonIgnoreCondition.WhenWriting or JsonIgnoreCondition.WhenReading => Ignored,
            _ => member.Name.StartsWith("_hidden", StringComparison.Ordinal) ? Hidden : "",
        };
}
