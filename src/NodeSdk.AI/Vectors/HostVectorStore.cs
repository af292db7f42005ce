using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.VectorData;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.AI.Vectors;

/// <summary>
/// The vector store for an application that registers none: a table in the host's database. It holds only the records of the vector nodes,
/// and a collection exists as soon as it has a record.
/// </summary>
internal sealed class HostVectorStore(VectorTableStore table) : VectorStore
{
    public override VectorStoreCollection<object, Dictionary<string, object?>> GetDynamicCollection(
        string name,
        VectorStoreCollectionDefinition definition
    ) => new HostVectorCollection(table, name);

    [RequiresDynamicCode("The method that this overrides requires it.")]
    [RequiresUnreferencedCode("The method that this overrides requires it.")]
    public override VectorStoreCollection<TKey, TRecord> GetCollection<TKey, TRecord>(
        string name,
        VectorStoreCollectionDefinition? definition = null
    ) =>
        throw new NotSupportedException(
            "The host's own vector store holds only the records of the vector nodes. Register a VectorStore for your own."
        );

    public override async IAsyncEnumerable<string> ListCollectionNamesAsync(
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        foreach (string name in await table.ListCollectionsAsync())
        {
            yield return name;
        }
    }

    public override Task<bool> CollectionExistsAsync(string name, CancellationToken cancellationToken = default) =>
        GetDynamicCollection(name, new()).CollectionExistsAsync(cancellationToken);

    public override Task EnsureCollectionDeletedAsync(string name, CancellationToken cancellationToken = default) =>
        GetDynamicCollection(name, new()).EnsureCollectionDeletedAsync(cancellationToken);

    public override object? GetService(Type serviceType, object? serviceKey = null) => serviceType.IsInstanceOfType(this) ? this : null;
}
