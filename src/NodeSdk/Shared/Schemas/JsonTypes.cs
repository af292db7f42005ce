using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>The kinds of value that a schema's <c>type</c> admits.</summary>
[Flags]
internal enum JsonTypes
{
    None = 0,
    Null = 1,
    Boolean = 2,
    Integer = 4,

    /// <summary>A number that is not an integer.</summary>
    Fraction = 8,
    Number = Integer | Fraction,
    String = 16,
    Array = 32,
    Object = 64,
    Any = Null | Boolean | Number | String | Array | Object,
}

internal static class JsonTypeNames
{
    private static readonly TypeName[] Known =
    [
        new("boolean", "a boolean", JsonTypes.Boolean),
        new("number", "a number", JsonTypes.Number),
        new("integer", "an integer", JsonTypes.Integer),
        new("string", "a string", JsonTypes.String),
        new("array", "an array", JsonTypes.Array),
        new("object", "an object", JsonTypes.Object),
        new("null", "null", JsonTypes.Null),
    ];

    public static IEnumerable<string> All => Known.Select(type => type.Name);

    public static JsonTypes Parse(string? name) =>
        Array.Find(Known, type => string.Equals(type.Name, name, StringComparison.OrdinalIgnoreCase))?.Types ?? JsonTypes.None;

    public static JsonTypes Of(in NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.Null => JsonTypes.Null,
            NodeValueKind.Boolean => JsonTypes.Boolean,
            NodeValueKind.Number => Numbers.IsInteger(value) ? JsonTypes.Integer : JsonTypes.Fraction,
            NodeValueKind.String => JsonTypes.String,
            NodeValueKind.Array => JsonTypes.Array,
            _ => JsonTypes.Object,
        };

    /// <summary>For example "a string or null".</summary>
    public static string Describe(JsonTypes types) =>
        types switch
        {
            JsonTypes.Any => "any value",
            JsonTypes.None => "nothing",
            _ => string.Join(
                " or ",
                Known
                    .Where(type =>
                        (types & type.Types) == type.Types && !(type.Types == JsonTypes.Integer && (types & JsonTypes.Fraction) != 0)
                    )
                    .Select(type => type.Phrase)
            ),
        };

    private sealed record TypeName(string Name, string Phrase, JsonTypes Types);
}
