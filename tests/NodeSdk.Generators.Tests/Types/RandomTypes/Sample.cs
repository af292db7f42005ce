using System.Text.Json.Nodes;

namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>What the oracle writes for one value.</summary>
/// <param name="Json">Its JSON, or null if it has none.</param>
internal sealed record Sample(string? Json)
{
    /// <summary>The JSON with unrecognized discriminators wherever they are read as the base class, or null if that is nowhere.</summary>
    public string? Tolerated { get; init; }

    /// <summary>The JSON with unrecognized discriminators wherever they are an error, or null if that is nowhere.</summary>
    public string? Unrecognized { get; init; }

    /// <summary>The JSON that the schema allows, and that can therefore be in a generated graph.</summary>
    public IEnumerable<string> Configs => new[] { Json, Tolerated }.OfType<string>();

    /// <summary>Returns a graph that has JSON as a node's config, with the members reversed so that a discriminator is last.</summary>
    public static string GraphOf(string json) =>
        $$"""
            {
              "nodes": [{ "id": "take", "type": "shop:take", "config": { "value": {{Reversed(NodeValue.Parse(json))}} } }],
              "outputs": { "seen": "take.result" }
            }
            """;

    private static NodeValue Reversed(NodeValue json) =>
        json.Kind switch
        {
            NodeValueKind.Array => NodeValue.CreateArray(json.GetArray().Select(Reversed)),
            NodeValueKind.Object => NodeValue.CreateObject(
                JsonNode.Parse(json.ToJsonString())!.AsObject().Reverse().Select(member => (member.Key, Reversed(json[member.Key])))
            ),
            _ => json,
        };
}
