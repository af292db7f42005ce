using System.Text.Json.Nodes;
using NodeSdk.Linked;

namespace NodeSdk.Nodes.Data;

/// <summary>Finds references that apply a schema to the same value without end. JsonSchema.Net follows those until the stack overflows.</summary>
internal sealed class SchemaReferences
{
    public const int LongestChain = 32;

    private readonly JsonObject[] _all;
    private readonly Dictionary<JsonObject, int> _lengths = [];

    private SchemaReferences(JsonNode? root) => _all = [.. ObjectsIn(root)];

    public static bool AreEndless(NodeValue schema)
    {
        var references = new SchemaReferences(schema.ToJsonNode());
        return Array.Exists(references._all, start => references.ChainFrom(start, 0) > LongestChain);
    }

    private static IEnumerable<JsonObject> ObjectsIn(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member => ObjectsIn(member.Value)).Prepend(members),
            JsonArray items => items.SelectMany(ObjectsIn),
            _ => [],
        };

    private static string? TextOf(JsonNode? node) => node is JsonValue value && value.TryGetValue(out string? text) ? text : null;

    private static JsonNode ResourceOf(JsonNode node) =>
        node.Parent is null || (node is JsonObject && TextOf(node["$id"]) is [not '#', ..]) ? node : ResourceOf(node.Parent);

    private static string LastSegment(string address) => address.TrimEnd('#').Split('/')[^1];

    /// <summary>How many schemas in a row apply to one value. In a cycle that passes the limit.</summary>
    private int ChainFrom(JsonObject schema, int depth)
    {
        if (depth > LongestChain || _lengths.TryGetValue(schema, out _))
        {
            return _lengths.GetValueOrDefault(schema, LongestChain + 1);
        }

        return _lengths[schema] =
            1
            + schema
                .SelectMany(keyword => AppliedBy(schema, keyword.Key, keyword.Value))
                .OfType<JsonObject>()
                .Select(next => ChainFrom(next, depth + 1))
                .DefaultIfEmpty()
                .Max();
    }

    private IEnumerable<JsonNode?> AppliedBy(JsonObject schema, string keyword, JsonNode? value) =>
        (keyword, value) switch
        {
            ("not" or "if" or "then" or "else", _) => [value],
            ("allOf" or "anyOf" or "oneOf", JsonArray items) => items,
            ("dependentSchemas" or "dependencies", JsonObject members) => members.Select(member => member.Value),
            ("$ref" or "$dynamicRef" or "$recursiveRef", _) when TextOf(value) is { } reference => TargetsOf(schema, reference),
            _ => [],
        };

    /// <summary>Errs on the side of too many: ids are matched by their last segment, and anchors in any resource.</summary>
    private IEnumerable<JsonNode?> TargetsOf(JsonObject schema, string reference)
    {
        (string address, string fragment) = (
            reference.Split('#')[0],
            Uri.UnescapeDataString(reference.Split('#', 2).ElementAtOrDefault(1) ?? "")
        );
        IEnumerable<JsonNode> resources =
            address.Length == 0
                ? [ResourceOf(schema)]
                : _all.Where(other => TextOf(other["$id"]) is { } id && LastSegment(id) == LastSegment(address));
        return fragment is "" or ['/', ..]
            ? resources.Select(resource =>
                Json.Pointer.JsonPointer.TryParse(fragment, out Json.Pointer.JsonPointer? pointer)
                && pointer.TryEvaluate(resource, out JsonNode? target)
                    ? target
                    : null
            )
            : _all.Where(other =>
                TextOf(other["$anchor"]) == fragment
                || TextOf(other["$dynamicAnchor"]) == fragment
                || TextOf(other["$id"]) == $"#{fragment}"
            );
    }
}
