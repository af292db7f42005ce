using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.VectorData;
using NodeSdk.AI.Models;
using Record = System.Collections.Generic.Dictionary<string, object?>;

namespace NodeSdk.AI.Vectors;

/// <summary>Opens the collections of the application's vector store on behalf of a node.</summary>
internal sealed class VectorCollections(IServiceProvider services)
{
    /// <summary>Does work on a collection of records with the <see cref="VectorFields"/>. A failure of the store fails the node.</summary>
    public async Task<T> UseAsync<T>(string name, int dimensions, Func<VectorStoreCollection<object, Record>, Task<T>> work)
    {
        if (services.GetService<VectorStore>() is not { } store)
        {
            throw ProviderErrors.Create(
                NodeErrorCode.MISSING_CONFIG,
                "There is no vector store. Register a VectorStore, or call AddNodeSdkAI in a host."
            );
        }

        try
        {
            using VectorStoreCollection<object, Record> collection = store.GetDynamicCollection(name, CreateDefinition(dimensions));
            return await work(collection);
        }
        catch (VectorStoreException e)
        {
            throw ProviderErrors.Create(
                NodeErrorCode.OPERATION_FAILED,
                $"The vector store failed. {e.GetBaseException().Message}",
                retryable: e.InnerException is not null
            );
        }
    }

    private static VectorStoreCollectionDefinition CreateDefinition(int dimensions) =>
        new()
        {
            Properties =
            [
                new VectorStoreKeyProperty(VectorFields.Id, typeof(string)),
                new VectorStoreDataProperty(VectorFields.Text, typeof(string)),
                new VectorStoreDataProperty(VectorFields.Metadata, typeof(string)),
                new VectorStoreVectorProperty(VectorFields.Vector, typeof(ReadOnlyMemory<float>), dimensions),
            ],
        };
}
