namespace NodeSdk.Hosting;

/// <summary>Describes the AI provider that the tool has set up. It is absent when an application registers its own clients.</summary>
/// <param name="Key">The API key, which runs then mask.</param>
/// <param name="NeedsModel">Whether there is no default chat model.</param>
/// <param name="NeedsEmbeddingModel">Whether there is no default embedding model.</param>
internal sealed record AIProviderSettings(string? Key, bool NeedsModel, bool NeedsEmbeddingModel)
{
    /// <summary>Returns only the name of the type, so that the key is never printed.</summary>
    public override string ToString() => nameof(AIProviderSettings);
}
