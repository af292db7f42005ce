using System.Security.Cryptography;
using System.Text;

namespace NodeSdk.Hosting.Deployments;

/// <summary>A graph with the text of every graph that it names. A run keeps using its bundle, whatever is saved later.</summary>
internal sealed class Bundle
{
    public Bundle(GraphText root, IReadOnlyDictionary<string, GraphText> nested)
    {
        Root = root;
        Nested = nested;

        // The order is fixed so that the same graphs always have the same hash.
        var members = nested.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => (pair.Key, ToJson(pair.Value)));
        Content = ToJson(root).With("nested", NodeValue.CreateObject(members)).ToJsonString();
        Hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Content)).AsSpan(0, 16));
    }

    public GraphText Root { get; }

    /// <summary>The graphs that the root names, directly or through others, by their ids.</summary>
    public IReadOnlyDictionary<string, GraphText> Nested { get; }

    public string Hash { get; }

    /// <summary>The JSON that is stored and hashed.</summary>
    public string Content { get; }

    /// <summary>Reads what <see cref="Content"/> holds.</summary>
    public static Bundle FromContent(NodeValue json) =>
        new(FromJson(json), json["nested"].Members.ToDictionary(graph => graph.Name, graph => FromJson(graph.Value)));

    private static NodeValue ToJson(GraphText graph) => NodeValue.CreateObject(("file", graph.File), ("text", graph.Text));

    private static GraphText FromJson(NodeValue json) => new(json["file"].GetString(), json["text"].GetString());
}
