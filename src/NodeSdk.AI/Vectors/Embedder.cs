using Microsoft.Extensions.DependencyInjection;
using NodeSdk.AI.Models;
using NodeSdk.Hosting;

namespace NodeSdk.AI.Vectors;

/// <summary>Calls the embedding model on behalf of a node.</summary>
internal sealed class Embedder(IServiceProvider services)
{
    private const string NoModelMessage =
        "No embedding model is set up. For the nodesdk tool, set NodeSdk__AI__Endpoint and NodeSdk__AI__EmbeddingModel. "
        + "In an application, register an IEmbeddingGenerator<string, Embedding<float>>.";

    /// <summary>Returns an embedding for each text, in the same order.</summary>
    public async Task<GeneratedEmbeddings<Embedding<float>>> EmbedAsync(NodeContext context, IReadOnlyList<string> texts, string? model)
    {
        var generator = services.GetService<IEmbeddingGenerator<string, Embedding<float>>>();
        var settings = services.GetService<AIProviderSettings>();
        string? modelId = model is "" ? null : model;
        if (generator is null || (modelId is null && settings is { NeedsEmbeddingModel: true }))
        {
            throw ProviderErrors.Create(NodeErrorCode.MISSING_CONFIG, NoModelMessage);
        }

        GeneratedEmbeddings<Embedding<float>> embeddings = await ProviderErrors.CallAsync(context, settings, token =>
            generator.GenerateAsync(texts, new EmbeddingGenerationOptions { ModelId = modelId }, token)
        );
        int usableCount = embeddings.Count(embedding => !embedding.Vector.IsEmpty);
        if (usableCount != texts.Count || usableCount != embeddings.Count)
        {
            throw ProviderErrors.Create(
                NodeErrorCode.OPERATION_FAILED,
                $"The provider gave {Wording.Count(usableCount, "embedding")} for {Wording.Count(texts.Count, "text")}."
            );
        }

        return embeddings;
    }

    /// <summary>Returns the vector of one text.</summary>
    public async Task<ReadOnlyMemory<float>> EmbedOneAsync(NodeContext context, string text, string? model)
    {
        GeneratedEmbeddings<Embedding<float>> embeddings = await EmbedAsync(context, [text], model);
        return embeddings[0].Vector;
    }
}
