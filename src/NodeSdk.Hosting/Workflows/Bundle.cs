using System.Security.Cryptography;
using System.Text;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Workflows;

/// <summary>A graph's text, and what diagnostics call it.</summary>
internal sealed record GraphText(string File, string Text)
{
    public static GraphText OfWorkflow(string id, string text) => new(id + ".graph.json", text);
}

/// <summary>A graph with the text of every graph that it names. A run keeps to its bundle, whatever is saved later.</summary>
internal sealed class Bundle
{
    private readonly string _content;

    public Bundle(GraphText root, IReadOnlyDictionary<string, GraphText> nested)
    {
        (Root, Nested) = (root, nested);
        _content = ToJson(root)
            .With(
                "nested",
                NodeValue.CreateObject(
                    nested.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => (pair.Key, ToJson(pair.Value)))
                )
            )
            .ToJsonString();
        Hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(_content)).AsSpan(0, 16));
    }

    public GraphText Root { get; }

    public IReadOnlyDictionary<string, GraphText> Nested { get; }

    public string Hash { get; }

    public static async Task<Bundle> LoadAsync(Database database, string hash)
    {
        NodeValue json = await database.FindAsync($"SELECT content FROM bundles WHERE hash = {hash}", row => row.Json("content"));
        return new Bundle(FromJson(json), json["nested"].Members.ToDictionary(graph => graph.Name, graph => FromJson(graph.Value)));
    }

    /// <summary>Call it in the transaction that comes to refer to the bundle, or that might be swept away in between.</summary>
    public async ValueTask StoreAsync(DbSession session)
    {
        if (!await session.FindAsync($"SELECT 1 FROM bundles WHERE hash = {Hash}", _ => true))
        {
            await session.ExecuteAsync($"INSERT INTO bundles (hash, content) VALUES ({Hash}, {_content}) ON CONFLICT DO NOTHING");
        }
    }

    private static NodeValue ToJson(GraphText graph) => NodeValue.CreateObject(("file", graph.File), ("text", graph.Text));

    private static GraphText FromJson(NodeValue json) => new(json["file"].GetString(), json["text"].GetString());
}
