using System.ComponentModel.DataAnnotations;
using NodeSdk.AI.Models;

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
        GeneratedEmbeddings<Embedding<float>> embeddings = await new Embedder(services).EmbedAsync(context, p.Texts, p.Model);
        return new Outputs([.. embeddings.Select(embedding => embedding.Vector.ToArray())], Usage.Of(embeddings.Usage));
    }
}
