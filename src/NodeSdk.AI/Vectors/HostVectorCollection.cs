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

    public override async Task<bool> CollectionExistsAsync(CancellationToken cancellationToken = default) =>
        await table.FindAnyVectorAsync(name) is not null;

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
            [Embedder.Id] = key,
            [Embedder.Text] = data[Embedder.Text].Text,
            [Embedder.Metadata] = data[Embedder.Metadata].Text,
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
        var vector = (ReadOnlyMemory<float>)record[Embedder.Vector]!;
        CheckLength(await table.FindAnyVectorAsync(name), vector.Length);
        (byte[] bytes, NodeValue data) = (
            MemoryMarshal.AsBytes(vector.Span).ToArray(),
            NodeValue.CreateObject((Embedder.Text, (string?)record[Embedder.Text]), (Embedder.Metadata, (string?)record[Embedder.Metadata]))
        );
        await DatabaseRetry.UntilAvailableAsync(() => table.SaveAsync(name, record[Embedder.Id], data, bytes), cancellationToken);
    }

    public override async IAsyncEnumerable<VectorSearchResult<Record>> SearchAsync<TInput>(
        TInput searchValue,
        int top,
        VectorSearchOptions<Record>? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        ReadOnlyMemory<float> query =
            searchValue is ReadOnlyMemory<float> vector && options is null
                ? vector
                : throw new NotSupportedException("The host's own vector store searches by a vector, with no options.");
        List<(string Id, float Score)> scores = await table.ScoreAllAsync(name, stored => Compare(stored, query.Span));
        foreach ((string id, float score) in scores.OrderByDescending(scored => scored.Score).Take(top))
        {
            if (await GetAsync(id, null, cancellationToken) is { } record)
            {
                yield return new VectorSearchResult<Record>(record, score);
            }
        }
    }

    public override object? GetService(Type serviceType, object? serviceKey = null) => serviceType.IsInstanceOfType(this) ? this : null;

    /// <summary>A vector of zeros has no direction, and is like nothing.</summary>
    private float Compare(byte[] stored, ReadOnlySpan<float> query)
    {
        CheckLength(stored, query.Length);
        return TensorPrimitives.CosineSimilarity(MemoryMarshal.Cast<byte, float>(stored), query) is var score && float.IsFinite(score)
            ? score
            : 0;
    }

    private void CheckLength(byte[]? stored, int dimensions)
    {
        if (stored is not null && stored.Length != dimensions * sizeof(float))
        {
            throw new VectorStoreException(
                $"The collection {Wording.Quote(name)} has vectors of {stored.Length / sizeof(float)} numbers, and this one has {dimensions}. Use the model that it was filled with."
            );
        }
    }
}
