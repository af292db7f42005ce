using NodeSdk.Schemas;

namespace NodeSdk.Generators.Model;

/// <summary>A built-in port type: its schema, and the names of the runtime's methods that read and write it.</summary>
/// <param name="Name">Its name in generated code.</param>
/// <param name="Codec">What follows <c>Read</c> and <c>Write</c> in those methods' names.</param>
/// <param name="Json">What it is in JSON.</param>
internal sealed record ScalarType(string Name, string Codec, JsonTypes Json)
{
    private const string DurationPattern = @"^-?(\d{1,8}\.)?([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,7})?$";
    private const string NativeMin = "-9223372036854775808";
    private const string NativeMax = "9223372036854775807";
    private const string NativeUnsignedMax = "18446744073709551615";

    public const string Base64Pattern = "^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$";

    public static readonly ScalarType Boolean = new("bool", "Boolean", JsonTypes.Boolean) { FitsSlot = true };

    public static readonly ScalarType Bytes = new("byte[]", "Bytes", JsonTypes.String) { Pattern = Base64Pattern, IsMutable = true };

    /// <summary>A value of extension data that is declared as <c>object</c>.</summary>
    public static readonly ScalarType Object = new("object", "Object", JsonTypes.Any);

    /// <summary>The built-in types, by their full names in metadata.</summary>
    public static readonly IReadOnlyDictionary<string, ScalarType> Known = new Dictionary<string, ScalarType>
    {
        ["System.Boolean"] = Boolean,
        ["System.String"] = new("string", "String", JsonTypes.String) { FitsSlot = true },
        ["NodeSdk.NodeValue"] = new("NodeValue", "Any", JsonTypes.Any) { FitsSlot = true },
        ["System.Text.Json.JsonElement"] = new("global::System.Text.Json.JsonElement", "JsonElement", JsonTypes.Any),
        ["System.Text.Json.Nodes.JsonNode"] = JsonNode("JsonNode", JsonTypes.Any),
        ["System.Text.Json.Nodes.JsonObject"] = JsonNode("JsonObject", JsonTypes.Object),
        ["System.Text.Json.Nodes.JsonArray"] = JsonNode("JsonArray", JsonTypes.Array),
        ["System.Text.Json.Nodes.JsonValue"] = JsonNode("JsonValue", JsonTypes.String | JsonTypes.Number | JsonTypes.Boolean),
        ["System.SByte"] = Integer("sbyte", "-128", "127"),
        ["System.Byte"] = Integer("byte", "0", "255"),
        ["System.Int16"] = Integer("short", "-32768", "32767"),
        ["System.UInt16"] = Integer("ushort", "0", "65535"),
        ["System.Int32"] = Integer("int", "-2147483648", "2147483647") with { FitsSlot = true },
        ["System.UInt32"] = Integer("uint", "0", "4294967295"),
        ["System.Int64"] = Integer("long", NativeMin, NativeMax) with { FitsSlot = true },
        ["System.UInt64"] = Integer("ulong", "0", NativeUnsignedMax),
        ["System.IntPtr"] = Integer("nint", NativeMin, NativeMax) with { LiteralSuffix = null },
        ["System.UIntPtr"] = Integer("nuint", "0", NativeUnsignedMax) with { LiteralSuffix = null },
        ["System.Int128"] = Integer("Int128", "-170141183460469231731687303715884105728", "170141183460469231731687303715884105727") with
        {
            LiteralSuffix = null,
            Format = "int128",
        },
        ["System.UInt128"] = Integer("UInt128", "0", "340282366920938463463374607431768211455") with
        {
            LiteralSuffix = null,
            Format = "uint128",
        },
        ["System.Single"] = Fraction("float", "Single", "f", "3.4028234E+38"),
        ["System.Double"] = Fraction("double", "Double", "d", "1.7976931348623157E+308") with { FitsSlot = true },
        ["System.Decimal"] = Fraction("decimal", "Decimal", "m", "79228162514264337593543950335") with { FitsSlot = true },
        ["System.Char"] = new("char", "Char", JsonTypes.String) { Pattern = @"^[\u0000-\uFFFF]$" },
        ["System.Guid"] = new("Guid", "Guid", JsonTypes.String) { Format = "uuid", DefaultText = "00000000-0000-0000-0000-000000000000" },
        ["System.Uri"] = new("Uri", "Uri", JsonTypes.String) { Format = "uri" },
        ["System.DateTime"] = new("DateTime", "DateTime", JsonTypes.String)
        {
            Format = "date-time",
            Offset = "optional",
            DefaultText = "0001-01-01T00:00:00",
        },
        ["System.DateTimeOffset"] = new("DateTimeOffset", "DateTimeOffset", JsonTypes.String)
        {
            Format = "date-time",
            DefaultText = "0001-01-01T00:00:00+00:00",
        },
        ["System.DateOnly"] = new("DateOnly", "DateOnly", JsonTypes.String) { Format = "date", DefaultText = "0001-01-01" },
        ["System.TimeOnly"] = new("TimeOnly", "TimeOnly", JsonTypes.String)
        {
            Format = "time",
            Offset = "none",
            DefaultText = "00:00:00",
        },
        ["System.TimeSpan"] = new("TimeSpan", "TimeSpan", JsonTypes.String) { Pattern = DurationPattern, DefaultText = "00:00:00" },
    };

    public static readonly ScalarType Subgraph = new("Subgraph", "Subgraph", JsonTypes.Object | JsonTypes.String);

    public static readonly ScalarType ByteMemory = Bytes with { Name = "ReadOnlyMemory<byte>", Codec = "ByteMemory", DefaultText = "" };

    /// <summary>Whether a slot holds it as it is, with no cell and no conversion.</summary>
    public bool FitsSlot { get; init; }

    public bool IsMutable { get; init; }

    public string? MinValue { get; init; }

    public string? MaxValue { get; init; }

    /// <summary>What follows the digits of a C# literal; null for a type that has no literals.</summary>
    public string? LiteralSuffix { get; init; }

    public string? Format { get; init; }

    /// <summary>The schema's <c>x-offset</c>, which says whether a time may have an offset from UTC.</summary>
    public string? Offset { get; init; }

    public string? Pattern { get; init; }

    /// <summary>The JSON string for <c>default</c>, where the type is a struct that is spelled as a string.</summary>
    public string? DefaultText { get; init; }

    public bool IsNumber => MinValue is not null;

    public bool IsString => Name == "string";

    /// <summary>Returns the runtime's method that does <c>Read</c> or <c>Write</c> for the type.</summary>
    public string Method(string verb) =>
        this == Object ? $"JsonExtensionMembers.{verb}Object" : $"Json{(verb == "Read" ? "Readers" : "Writers")}.{verb}{Codec}";

    /// <summary>Finds a built-in type by its name in generated code.</summary>
    public static ScalarType? FindByName(string name) => Known.Values.FirstOrDefault(known => known.Name == name);

    private static ScalarType JsonNode(string name, JsonTypes json) =>
        new($"global::System.Text.Json.Nodes.{name}", "JsonNode", json) { IsMutable = true };

    private static ScalarType Integer(string name, string min, string max) =>
        new(name, "Integer", JsonTypes.Integer)
        {
            MinValue = min,
            MaxValue = max,
            LiteralSuffix = "",
        };

    private static ScalarType Fraction(string name, string codec, string suffix, string max) =>
        new(name, codec, JsonTypes.Number)
        {
            MinValue = "-" + max,
            MaxValue = max,
            LiteralSuffix = suffix,
            Format = name,
        };
}
