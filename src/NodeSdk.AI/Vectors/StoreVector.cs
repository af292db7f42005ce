using System.ComponentModel.DataAnnotations;
using System.Security.Cryptography;
using System.Text;
using NodeSdk.Observing;
using NodeSdk.Supervision;

namespace NodeSdk.AI.Vectors;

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
        // A collection is stored unencrypted, and read by runs that do not know this run's secrets.
        SecretSet secrets = context.GetSecrets();
        string text = secrets.Mask(p.Text);
        NodeValue metadata = secrets.Mask(p.Metadata);
        string id = ChooseId(p.Id, text, secrets);

        ReadOnlyMemory<float> vector = await new Embedder(services).EmbedOneAsync(context, text, p.Model);
        var record = new Dictionary<string, object?>
        {
            [VectorFields.Id] = id,
            [VectorFields.Text] = text,
            [VectorFields.Metadata] = metadata.ToJsonString(),
            [VectorFields.Vector] = vector,
        };
        return await new VectorCollections(services).UseAsync(p.Collection, vector.Length, async collection =>
        {
            await collection.EnsureCollectionExistsAsync(context.CancellationToken);
            await collection.UpsertAsync(record, context.CancellationToken);
            return new Outputs(id);
        });
    }

    private static string ChooseId(string? id, string text, SecretSet secrets)
    {
        if (id is null)
        {
            return DigestOf(text);
        }

        // An id that holds a secret is not masked, because it could then be the same as another record's.
        return secrets.OccursIn(id) ? DigestOf(id) : id;
    }

    private static string DigestOf(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, 16));
}
