using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Memory;

/// <summary>Keeps memory in a table of the host's database. It is the default backend of every scope.</summary>
internal sealed class MemoryStore(Database database, TimeProvider clock) : IMemoryBackend
{
    public Task<Optional<NodeValue>> GetAsync(MemoryAddress address, string key, CancellationToken cancellationToken) =>
        database.FindAsync(
            $"""
            SELECT value FROM memory
            WHERE owner = {address.Owner} AND space = {address.Space} AND key = {key} AND (expires_at IS NULL OR expires_at > {clock.Now()})
            """,
            row => Optional.Of(row.Json("value"))
        );

    public Task SetAsync(MemoryAddress address, string key, NodeValue value, TimeSpan? lifetime, CancellationToken cancellationToken) =>
        WriteAsync(
            $"""
            INSERT INTO memory (owner, space, key, value, expires_at)
            VALUES ({address.Owner}, {address.Space}, {key}, {value}, {clock.Now() + lifetime})
            ON CONFLICT (owner, space, key) DO UPDATE SET value = excluded.value, expires_at = excluded.expires_at
            """,
            cancellationToken
        );

    public Task DeleteAsync(MemoryAddress address, string key, CancellationToken cancellationToken) =>
        WriteAsync($"DELETE FROM memory WHERE owner = {address.Owner} AND space = {address.Space} AND key = {key}", cancellationToken);

    public Task ClearAsync(string owner, string? space, CancellationToken cancellationToken) =>
        WriteAsync($"DELETE FROM memory WHERE owner = {owner} AND space = coalesce({space}, space)", cancellationToken);

    public Task DeleteExpiredAsync() => database.ExecuteAsync($"DELETE FROM memory WHERE expires_at <= {clock.Now()}");

    private Task<int> WriteAsync(FormattableString sql, CancellationToken cancellationToken) =>
        DatabaseRetry.UntilAvailableAsync(() => database.ExecuteAsync(sql), cancellationToken);
}
