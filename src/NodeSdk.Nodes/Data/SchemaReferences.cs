using System.Text.Json.Nodes;
using Json.Pointer;
using NodeSdk.Linked;

namespace NodeSdk.Nodes.Data;

/// <summary>
/// Finds references that apply a schema to the same value without end. JsonSchema.Net follows those until the stack overflows.
/// </summary>
internal sealed class SchemaReferences
{
    public const int MaxChainLength = 32;

    /// <summary>Every object in the document, since any of them may be the target of a reference.</summary>
    private readonly JsonObject[] _objects;
    private readonly Dictionary<JsonObject, int> _chainLengths = [];

    private SchemaReferences(JsonNode? root) => _objects = [.. ObjectsIn(root)];

    /// <summary>Returns whether the references form a cycle, or a chain longer than <see cref="MaxChainLength"/>.</summary>
    public static bool AreEndless(NodeValue schema)
    {
        var references = new SchemaReferences(schema.ToJsonNode());
        return Array.Exists(references._objects, start => references.MeasureChain(start, 0) > MaxChainLength);
    }

    private static IEnumerable<JsonObject> ObjectsIn(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member => ObjectsIn(member.Value)).Prepend(members),
            JsonArray items => items.SelectMany(ObjectsIn),
            _ => [],
        };

    private static string? TextOf(JsonNode? node) => node is JsonValue value && value.TryGetValue(out string? text) ? text : null;

    /// <summary>Returns the schema resource that holds a node: the nearest schema with an <c>$id</c> of its own, or the root.</summary>
    private static JsonNode ResourceOf(JsonNode node)
    {
        if (node.Parent is null)
        {
            return node;
        }

        bool hasOwnId = node is JsonObject && TextOf(node["$id"]) is [not '#', ..];
        return hasOwnId ? node : ResourceOf(node.Parent);
    }

    private static string LastSegment(string address) => address.TrimEnd('#').Split('/')[^1];

    private static bool HasAnchor(JsonObject schema, string anchor) =>
        TextOf(schema["$anchor"]) == anchor || TextOf(schema["$dynamicAnchor"]) == anchor || TextOf(schema["$id"]) == $"#{anchor}";

    private static JsonNode? FollowPointer(JsonNode resource, string text) =>
        JsonPointer.TryParse(text, out JsonPointer? pointer) && pointer.TryEvaluate(resource, out JsonNode? target) ? target : null;

    /// <summary>Counts how many schemas in a row apply to one value. For a cycle, the count is above the limit.</summary>
    private int MeasureChain(JsonObject schema, int depth)
    {
        if (_chainLengths.TryGetValue(schema, out int known))
        {
            return known;
        }

        if (depth > MaxChainLength)
        {
            return MaxChainLength + 1;
        }

        int longestRest = 0;
        foreach ((string keyword, JsonNode? value) in schema)
        {
            foreach (JsonObject next in AppliedBy(schema, keyword, value).OfType<JsonObject>())
            {
                longestRest = Math.Max(longestRest, MeasureChain(next, depth + 1));
            }
        }

        _chainLengths[schema] = longestRest + 1;
        return longestRest + 1;
    }

    /// <summary>Returns the schemas that a keyword applies to the same value as <paramref name="schema"/>.</summary>
    private IEnumerable<JsonNode?> AppliedBy(JsonObject schema, string keyword, JsonNode? value) =>
        (keyword, value) switch
        {
            ("not" or "if" or "then" or "else", _) => [value],
            ("allOf" or "anyOf" or "oneOf", JsonArray items) => items,
            ("dependentSchemas" or "dependencies", JsonObject members) => members.Select(member => member.Value),
            ("$ref" or "$dynamicRef" or "$recursiveRef", _) when TextOf(value) is { } reference => TargetsOf(schema, reference),
            _ => [],
        };

    /// <summary>
    /// Returns what a reference may point to. It errs on the side of too many: ids are matched by their last segment, and anchors in
    /// any resource.
    /// </summary>
    private IEnumerable<JsonNode?> TargetsOf(JsonObject schema, string reference)
    {
        string[] parts = reference.Split('#', 2);
        string address = parts[0];
        string fragment = parts.Length > 1 ? Uri.UnescapeDataString(parts[1]) : "";
        bool isPointer = fragment is "" or ['/', ..];
        if (!isPointer)
        {
            return _objects.Where(other => HasAnchor(other, fragment));
        }

        if (address.Length == 0)
        {
            return [FollowPointer(ResourceOf(schema), fragment)];
        }

        return _objects
            .Where(other => TextOf(other["$id"]) is { } id && LastSegment(id) == LastSegment(address))
            .Select(resource => FollowPointer(resource, fragment));
    }
}
