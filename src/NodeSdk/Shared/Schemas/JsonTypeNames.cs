using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>Converts between <see cref="JsonTypes"/> and the names that schemas and messages use.</summary>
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

    /// <summary>Names the types for a message, as in "a string or null".</summary>
    public static string Describe(JsonTypes types)
    {
        if (types == JsonTypes.Any)
        {
            return "any value";
        }

        if (types == JsonTypes.None)
        {
            return "nothing";
        }

        List<string> phrases = [];
        foreach (TypeName type in Known)
        {
            bool isCoveredByNumber = type.Types == JsonTypes.Integer && (types & JsonTypes.Fraction) != 0;
            if ((types & type.Types) == type.Types && !isCoveredByNumber)
            {
                phrases.Add(type.Phrase);
            }
        }

        return string.Join(" or ", phrases);
    }

    private sealed record TypeName(string Name, string Phrase, JsonTypes Types);
}
