namespace NodeSdk.Hosting;

/// <summary>What the tool knows of the provider that it has set up. An application that registers its own clients has none.</summary>
/// <param name="Key">The API key, which runs then mask.</param>
/// <param name="NeedsModel">Whether there is no default chat model.</param>
/// <param name="NeedsEmbeddingModel">Whether there is no default embedding model.</param>
internal sealed record AIProviderSettings(string? Key, bool NeedsModel, bool NeedsEmbeddingModel)
{
    public override string ToString() => nameof(AIProviderSettings);
}
