namespace NodeSdk.Hosting.Storage;

/// <summary>The table of vectors, which the AI nodes use where the application has registered no vector store.</summary>
internal sealed class VectorTableStore(Database database)
{
    public Task<List<string>> ListCollectionsAsync() =>
        database.QueryAsync($"SELECT DISTINCT collection FROM vectors", row => row.Text("collection"));

    public Task<bool> CollectionExistsAsync(string collection) =>
        database.FindAsync($"SELECT 1 FROM vectors WHERE collection = {collection} LIMIT 1", _ => true);

    /// <summary>Returns any one vector of a collection, or null if it is empty.</summary>
    public Task<byte[]?> FindAnyVectorAsync(string collection) =>
        database.FindAsync($"SELECT vector FROM vectors WHERE collection = {collection} LIMIT 1", row => row.Bytes("vector"));

    /// <summary>Returns the data of a record, or JSON null if there is no such record.</summary>
    public Task<NodeValue> FindDataAsync(string collection, object id) =>
        database.FindAsync($"SELECT data FROM vectors WHERE collection = {collection} AND id = {id}", row => row.Json("data"));

    /// <summary>Gives every record of a collection a score, without holding all the vectors in memory.</summary>
    public Task<List<(string Id, float Score)>> ScoreAllAsync(string collection, Func<byte[], float> score) =>
        database.QueryAsync($"SELECT id, vector FROM vectors WHERE collection = {collection}", row =>
            (row.Text("id"), score(row.Bytes("vector")))
        );

    public Task<int> SaveAsync(string collection, object? id, NodeValue data, byte[] vector) =>
        database.ExecuteAsync(
            $"""
            INSERT INTO vectors (collection, id, data, vector) VALUES ({collection}, {id}, {data}, {vector})
            ON CONFLICT (collection, id) DO UPDATE SET data = excluded.data, vector = excluded.vector
            """
        );

    public Task DeleteAsync(string collection, object id) =>
        database.ExecuteAsync($"DELETE FROM vectors WHERE collection = {collection} AND id = {id}");

    public Task DeleteCollectionAsync(string collection) => database.ExecuteAsync($"DELETE FROM vectors WHERE collection = {collection}");
}
