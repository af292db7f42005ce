using System.Linq.Expressions;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Extensions.VectorData;
using NodeSdk.Hosting.Storage;
using Record = System.Collections.Generic.Dictionary<string, object?>;

namespace NodeSdk.AI.Vectors;

/// <summary>One collection of a <see cref="HostVectorStore"/>. A search compares the query with every vector.</summary>
internal sealed class HostVectorCollection(Database database, string name) : VectorStoreCollection<object, Record>
{
    public override string Name => name;

    public override Task<bool> CollectionExistsAsync(CancellationToken cancellationToken = default) =>
        database.FindAsync($"SELECT 1 FROM vectors WHERE collection = {name} LIMIT 1", _ => true);

    public override Task EnsureCollectionExistsAsync(CancellationToken cancellationToken = default) => Task.CompletedTask;

    public override Task EnsureCollectionDeletedAsync(CancellationToken cancellationToken = default) =>
        database.ExecuteAsync($"DELETE FROM vectors WHERE collection = {name}");

    public override Task DeleteAsync(object key, CancellationToken cancellationToken = default) =>
        database.ExecuteAsync($"DELETE FROM vectors WHERE collection = {name} AND id = {key}");

    public override Task<Record?> GetAsync(
        object key,
        RecordRetrievalOptions? options = null,
        CancellationToken cancellationToken = default
    ) => database.FindAsync($"SELECT id, data FROM vectors WHERE collection = {name} AND id = {key}", row => row.Json("data") is var data
                ? new Record
                {
                    [Embedder.Id] = row.Text("id"),
                    [Embedder.Text] = data[Embedder.Text].Text,
                    [Embedder.Metadata] = data[Embedder.Metadata].Text,
                }
                : null);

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
        CheckLength(
            await database.FindAsync($"SELECT vector FROM vectors WHERE collection = {name} LIMIT 1", row => row.Bytes("vector")),
            vector.Length
        );
        (byte[] bytes, NodeValue data) = (
            MemoryMarshal.AsBytes(vector.Span).ToArray(),
            NodeValue.CreateObject((Embedder.Text, (string?)record[Embedder.Text]), (Embedder.Metadata, (string?)record[Embedder.Metadata]))
        );
        await DatabaseRetry.UntilAvailableAsync(
            () =>
                database.ExecuteAsync(
                    $"""
                    INSERT INTO vectors (collection, id, data, vector) VALUES ({name}, {record[Embedder.Id]}, {data}, {bytes})
                    ON CONFLICT (collection, id) DO UPDATE SET data = excluded.data, vector = excluded.vector
                    """
                ),
            cancellationToken
        );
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
        List<(string Id, float Score)> scores = await database.QueryAsync(
            $"SELECT id, vector FROM vectors WHERE collection = {name}",
            row => (row.Text("id"), Compare(row.Bytes("vector"), query.Span))
        );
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
