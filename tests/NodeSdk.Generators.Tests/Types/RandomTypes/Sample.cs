using System.Text.Json.Nodes;

namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>What the oracle writes for one value.</summary>
/// <param name="Json">Its JSON, or null if it has none.</param>
internal sealed record Sample(string? Json)
{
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
