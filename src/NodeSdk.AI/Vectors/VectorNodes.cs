using System.ComponentModel.DataAnnotations;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.VectorData;
using NodeSdk.AI.Models;
using NodeSdk.Observing;
using NodeSdk.Supervision;

namespace NodeSdk.AI.Vectors;

/// <summary>Turns texts into vectors with an embedding model.</summary>
[NodeProcessor("core:embed", NodeCategory.Models, "ai", "embeddings")]
internal sealed class Embed(IServiceProvider services) : IAsyncNode<Embed.Parameters, Embed.Outputs>
{
    /// <param name="Texts">The texts.</param>
    /// <param name="Model">The model's name. The default is the host's.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable, MinLength(1)] IReadOnlyList<string> Texts,
        [Configurable] string? Model = null
    );

    /// <param name="Vectors">A vector for each text.</param>
    /// <param name="Usage">The tokens that it took.</param>
    public readonly record struct Outputs(IReadOnlyList<IReadOnlyList<float>> Vectors, Usage Usage);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        GeneratedEmbeddings<Embedding<float>> made = await new Embedder(services).EmbedAsync(context, p.Texts, p.Model);
        return new Outputs([.. made.Select(embedding => embedding.Vector.ToArray())], Usage.Of(made.Usage));
    }
}

/// <summary>Embeds a text, and stores it in a collection for searching.</summary>
[NodeProcessor("core:vector-store", NodeCategory.VectorStore, "ai", "embeddings", Label = "Store in vector collection")]
internal sealed class StoreVector(IServiceProvider services) : IAsyncNode<StoreVector.Parameters, StoreVector.Outputs>
{
    /// <param name="Collection">The collection, which all workflows share by name.</param>
    /// <param name="Text">The text.</param>
    /// <param name="Id">Its id, which replaces any record that has it. The default is a digest of the text.</param>
    /// <param name="Metadata">Anything to give back with it.</param>
    /// <param name="Model">The embedding model's name. The default is the host's.</param>
    public readonly record struct Parameters(
        [Configurable, Literal, Length(1, 200)] string Collection,
        [Connectable, Configurable, MinLength(1)] string Text,
        [Connectable, Configurable, Length(1, 200)] string? Id = null,
        [Connectable, Configurable] NodeValue Metadata = default,
        [Configurable, Literal] string? Model = null
    );

    /// <param name="Id">The record's id.</param>
    public readonly record struct Outputs(string Id);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        // A collection is kept in the clear, for runs that do not know this one's secrets. A masked id could be another record's.
        SecretSet secrets = context.GetSecrets();
        (var embedder, string text, NodeValue metadata) = (new Embedder(services), secrets.Mask(p.Text), secrets.Mask(p.Metadata));
        string id =
            p.Id is not null && !secrets.IsIn(p.Id)
                ? p.Id
                : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(p.Id ?? text)).AsSpan(0, 16));
        ReadOnlyMemory<float> vector = (await embedder.EmbedAsync(context, [text], p.Model))[0].Vector;
        return await embedder.UseAsync(p.Collection, vector.Length, async collection =>
        {
            await collection.EnsureCollectionExistsAsync(context.CancellationToken);
            await collection.UpsertAsync(
                new Dictionary<string, object?>
                {
                    [Embedder.Id] = id,
                    [Embedder.Text] = text,
                    [Embedder.Metadata] = metadata.ToJsonString(),
                    [Embedder.Vector] = vector,
                },
                context.CancellationToken
            );
            return new Outputs(id);
        });
    }
}

/// <summary>Finds the stored texts that are nearest in meaning to a query.</summary>
[NodeProcessor("core:vector-search", NodeCategory.VectorStore, "ai", "embeddings", Label = "Search vector collection")]
internal sealed class SearchVectors(IServiceProvider services) : IAsyncNode<SearchVectors.Parameters, SearchVectors.Outputs>
{
    /// <param name="Collection">The collection.</param>
    /// <param name="Query">What to look for.</param>
    /// <param name="Top">The most matches to give.</param>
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
        (var embedder, CancellationToken token) = (new Embedder(services), context.CancellationToken);
        ReadOnlyMemory<float> vector = (await embedder.EmbedAsync(context, [p.Query], p.Model))[0].Vector;
        return new Outputs(
            await embedder.UseAsync(p.Collection, vector.Length, async collection =>
                await collection.CollectionExistsAsync(token)
                    ? await collection.SearchAsync(vector, p.Top, null, token).Select(ToMatch).ToListAsync(token)
                    : []
            )
        );
    }

    private static Match ToMatch(VectorSearchResult<Dictionary<string, object?>> found) =>
        new(
            (string)found.Record[Embedder.Id]!,
            (string)found.Record[Embedder.Text]!,
            NodeValue.ParseTrusted(found.Record[Embedder.Metadata] as string ?? "null"),
            found.Score
        );
}
