using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Deployments;

/// <summary>The table of bundles, by their hash.</summary>
internal sealed class BundleStore(Database database)
{
    /// <summary>
    /// Adds a bundle unless it is there. Call it in the transaction that refers to the bundle, or the sweeper could delete it first.
    /// </summary>
    public static async ValueTask AddAsync(DbSession session, Bundle bundle)
    {
        bool exists = await session.FindAsync($"SELECT 1 FROM bundles WHERE hash = {bundle.Hash}", _ => true);
        if (!exists)
        {
            await session.ExecuteAsync(
                $"INSERT INTO bundles (hash, content) VALUES ({bundle.Hash}, {bundle.Content}) ON CONFLICT DO NOTHING"
            );
        }
    }

    public async Task<Bundle> LoadAsync(string hash)
    {
        NodeValue content = await database.FindAsync($"SELECT content FROM bundles WHERE hash = {hash}", row => row.Json("content"));
        return Bundle.FromContent(content);
    }

    /// <summary>Deletes the bundles that no workflow and no run refers to.</summary>
    public Task DeleteUnusedAsync() =>
        database.ExecuteAsync(
            $"""
            DELETE FROM bundles
            WHERE NOT EXISTS (SELECT 1 FROM workflows WHERE bundle = hash) AND NOT EXISTS (SELECT 1 FROM runs WHERE bundle = hash)
            """
        );
}
