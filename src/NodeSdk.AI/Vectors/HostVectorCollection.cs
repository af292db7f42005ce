using System.Linq.Expressions;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Extensions.VectorData;
using NodeSdk.Hosting.Storage;
using Record = System.Collections.Generic.Dictionary<string, object?>;

namespace NodeSdk.AI.Vectors;

/// <summary>One collection of a <see cref="HostVectorStore"/>. A search compares the query with every vector.</summary>
internal sealed class HostVectorCollection(VectorTableStore table, string name) : VectorStoreCollection<object, Record>
{
    public override string Name => name;

    public override Task<bool> CollectionExistsAsync(CancellationToken cancellationToken = default) => table.CollectionExistsAsync(name);

    public override Task EnsureCollectionExistsAsync(CancellationToken cancellationToken = default) => Task.CompletedTask;

    public override Task EnsureCollectionDeletedAsync(CancellationToken cancellationToken = default) => table.DeleteCollectionAsync(name);

    public override Task DeleteAsync(object key, CancellationToken cancellationToken = default) => table.DeleteAsync(name, key);

    public override async Task<Record?> GetAsync(
        object key,
        RecordRetrievalOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        NodeValue data = await table.FindDataAsync(name, key);
        if (data.IsNull)
        {
            return null;
        }

        return new Record
        {
            [VectorFields.Id] = key,
            [VectorFields.Text] = data[VectorFields.Text].Text,
            [VectorFields.Metadata] = data[VectorFields.Metadata].Text,
        };
    }

    public override IAsyncEnumerable<Record> GetAsync(
        Expression<Func<Record, bool>> filter,
        int top,
        FilteredRecordRetrievalOptions<Record>? options = null,
        CancellationToken cancellationToken = default
    ) => throw new NotSupportedException("The host's own vector store has no filters.");

    public override Task UpsertAsync(IEnumerable<Record> records, CancellationToken cancellationToken = default) =>
        Task.WhenAll(records.Select(record => UpsertAsync(record, cancellationToken)));

    public override async Task UpsertAsync(Record record, CancellationToken cancellationToken = default)
    {
        var vector = (ReadOnlyMemory<float>)record[VectorFields.Vector]!;
        CheckDimensions(await table.FindAnyVectorAsync(name), vector.Length);
        byte[] bytes = MemoryMarshal.AsBytes(vector.Span).ToArray();
        NodeValue data = NodeValue.CreateObject(
            (VectorFields.Text, (string?)record[VectorFields.Text]),
            (VectorFields.Metadata, (string?)record[VectorFields.Metadata])
        );
        await DatabaseRetry.UntilAvailableAsync(() => table.SaveAsync(name, record[VectorFields.Id], data, bytes), cancellationToken);
    }

    public override async IAsyncEnumerable<VectorSearchResult<Record>> SearchAsync<TInput>(
        TInput searchValue,
        int top,
        VectorSearchOptions<Record>? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        if (searchValue is not ReadOnlyMemory<float> query || options is not null)
        {
            throw new NotSupportedException("The host's own vector store searches by a vector, with no options.");
        }

        List<(string Id, float Score)> scores = await table.ScoreAllAsync(name, stored => SimilarityOf(stored, query.Span));
        foreach ((string id, float score) in scores.OrderByDescending(scored => scored.Score).Take(top))
        {
            if (await GetAsync(id, null, cancellationToken) is { } record)
            {
                yield return new VectorSearchResult<Record>(record, score);
            }
        }
    }

    public override object? GetService(Type serviceType, object? serviceKey = null) => serviceType.IsInstanceOfType(this) ? this : null;

    /// <summary>Returns the cosine similarity of two vectors, or 0 if it is undefined, as for a vector of zeros.</summary>
    private float SimilarityOf(byte[] stored, ReadOnlySpan<float> query)
    {
        CheckDimensions(stored, query.Length);
        float similarity = TensorPrimitives.CosineSimilarity(MemoryMarshal.Cast<byte, float>(stored), query);
        return float.IsFinite(similarity) ? similarity : 0;
    }

    /// <summary>Throws unless a new vector is as long as a stored one, which is null if the collection is empty.</summary>
    private void CheckDimensions(byte[]? stored, int dimensions)
    {
        if (stored is not null && stored.Length != dimensions * sizeof(float))
        {
            throw new VectorStoreException(
                $"The collection {Wording.Quote(name)} has vectors of {stored.Length / sizeof(float)} numbers, "
                    + $"and this one has {dimensions}. Use the model that it was filled with."
            );
        }
    }
}
