using System.ComponentModel.DataAnnotations;
using Microsoft.Extensions.VectorData;

namespace NodeSdk.AI.Vectors;

/// <summary>Finds the stored texts that are nearest in meaning to a query.</summary>
[NodeProcessor("core:vector-search", NodeCategory.VectorStore, "ai", "embeddings", Label = "Search vector collection")]
internal sealed class SearchVectors(IServiceProvider services) : IAsyncNode<SearchVectors.Parameters, SearchVectors.Outputs>
{
    /// <param name="Collection">The collection.</param>
    /// <param name="Query">What to look for.</param>
    /// <param name="Top">The maximum number of matches to give.</param>
    /// <param name="Model">The embedding model that the collection was filled with. The default is the host's.</param>
    public readonly record struct Parameters(
        [Configurable, Literal, Length(1, 200)] string Collection,
        [Connectable, Configurable, MinLength(1)] string Query,
        [Connectable, Configurable, Range(1, 100)] int Top = 5,
        [Configurable, Literal] string? Model = null
    );

    /// <summary>A stored text. Its score is the store's own measure: in the host's database, the cosine similarity.</summary>
    public sealed record Match(string Id, string Text, NodeValue Metadata, double? Score);

    /// <param name="Matches">The nearest first.</param>
    public readonly record struct Outputs(IReadOnlyList<Match> Matches);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        CancellationToken token = context.CancellationToken;
        ReadOnlyMemory<float> vector = await new Embedder(services).EmbedOneAsync(context, p.Query, p.Model);
        return await new VectorCollections(services).UseAsync(p.Collection, vector.Length, async collection =>
        {
            if (!await collection.CollectionExistsAsync(token))
            {
                return new Outputs([]);
            }

            List<Match> matches = await collection.SearchAsync(vector, p.Top, options: null, token).Select(ToMatch).ToListAsync(token);
            return new Outputs(matches);
        });
    }

    private static Match ToMatch(VectorSearchResult<Dictionary<string, object?>> found) =>
        new(
            (string)found.Record[VectorFields.Id]!,
            (string)found.Record[VectorFields.Text]!,
            NodeValue.ParseTrusted(found.Record[VectorFields.Metadata] as string ?? "null"),
            found.Score
        );
}
