using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.VectorData;
using NodeSdk.AI.Models;
using NodeSdk.Hosting;

namespace NodeSdk.AI.Vectors;

/// <summary>The embedding model and the vector store, on behalf of a node.</summary>
internal sealed class Embedder(IServiceProvider services)
{
    // The members of a record in a collection.
    public const string Id = "id";
    public const string Text = "text";
    public const string Metadata = "metadata";
    public const string Vector = "vector";

    public async Task<GeneratedEmbeddings<Embedding<float>>> EmbedAsync(NodeContext context, IReadOnlyList<string> texts, string? model)
    {
        (var generator, var settings) = (
            services.GetService<IEmbeddingGenerator<string, Embedding<float>>>(),
            services.GetService<AIProviderSettings>()
        );
        model = model is "" ? null : model;
        if (generator is null || (model is null && settings is { NeedsEmbeddingModel: true }))
        {
            throw ProviderErrors.Fail(
                NodeErrorCode.MISSING_CONFIG,
                "No embedding model is set up. For the nodesdk tool, set NodeSdk__AI__Endpoint and NodeSdk__AI__EmbeddingModel. In an application, register an IEmbeddingGenerator<string, Embedding<float>>."
            );
        }

        GeneratedEmbeddings<Embedding<float>> made = await ProviderErrors.CallAsync(context, settings, token =>
            generator.GenerateAsync(texts, new EmbeddingGenerationOptions { ModelId = model }, token)
        );
        int count = made.Count(embedding => !embedding.Vector.IsEmpty);
        return count == texts.Count && count == made.Count
            ? made
            : throw ProviderErrors.Fail(
                NodeErrorCode.OPERATION_FAILED,
                $"The provider gave {Wording.Count(count, "embedding")} for {Wording.Count(texts.Count, "text")}."
            );
    }

    /// <summary>Does work on a collection of records with an id, a text, metadata as JSON, and a vector.</summary>
    public async Task<T> UseAsync<T>(
        string name,
        int dimensions,
        Func<VectorStoreCollection<object, Dictionary<string, object?>>, Task<T>> work
    )
    {
        VectorStore store = services.GetService<VectorStore>()
            ?? throw ProviderErrors.Fail(
                NodeErrorCode.MISSING_CONFIG,
                "There is no vector store. Register a VectorStore, or call AddNodeSdkAI in a host."
            );
        try
        {
            using VectorStoreCollection<object, Dictionary<string, object?>> collection = store.GetDynamicCollection(
                name,
                new VectorStoreCollectionDefinition
                {
                    Properties =
                    [
                        new VectorStoreKeyProperty(Id, typeof(string)),
                        new VectorStoreDataProperty(Text, typeof(string)),
                        new VectorStoreDataProperty(Metadata, typeof(string)),
                        new VectorStoreVectorProperty(Vector, typeof(ReadOnlyMemory<float>), dimensions),
                    ],
                }
            );
            return await work(collection);
        }
        catch (VectorStoreException e)
        {
            throw ProviderErrors.Fail(
                NodeErrorCode.OPERATION_FAILED,
                $"The vector store failed. {e.GetBaseException().Message}",
                retryable: e.InnerException is not null
            );
        }
    }
}
