using Microsoft.Extensions.Caching.Distributed;

namespace NodeSdk.Hosting.Memory;

/// <summary>
/// A cache cannot list its keys. So each owner and each space has a random mark that is part of its values' keys, and clearing
/// drops the mark, which leaves the values to expire unseen.
/// </summary>
internal sealed class CacheMemory(IDistributedCache cache, TimeProvider clock) : IMemoryBackend, IDisposable
{
    private static readonly DistributedCacheEntryOptions WhileInUse = new() { SlidingExpiration = TimeSpan.FromDays(30) };

    private readonly SemaphoreSlim _marking = new(1);

    public async Task<Optional<NodeValue>> GetAsync(MemoryAddress address, string key, CancellationToken cancellationToken) =>
        await cache.GetStringAsync(await KeyAsync(address, key, cancellationToken), cancellationToken) is { } text
        && NodeValue.ParseTrusted(text) is var entry
        && (entry[1].IsNull || entry[1].GetLong() > clock.GetUtcNow().ToUnixTimeMilliseconds())
            ? Optional.Of(entry[0])
            : default;

    /// <summary>The expiry is stored too, since some caches count only whole seconds.</summary>
    public async Task SetAsync(
        MemoryAddress address,
        string key,
        NodeValue value,
        TimeSpan? lifetime,
        CancellationToken cancellationToken
    ) =>
        await cache.SetStringAsync(
            await KeyAsync(address, key, cancellationToken),
            NodeValue
                .CreateArray(value, lifetime is { } span ? (clock.GetUtcNow() + span).ToUnixTimeMilliseconds() : NodeValue.Null)
                .ToJsonString(),
            lifetime is null
                ? WhileInUse
                : new DistributedCacheEntryOptions { AbsoluteExpirationRelativeToNow = lifetime + TimeSpan.FromSeconds(1) },
            cancellationToken
        );

    public async Task DeleteAsync(MemoryAddress address, string key, CancellationToken cancellationToken) =>
        await cache.RemoveAsync(await KeyAsync(address, key, cancellationToken), cancellationToken);

    public async Task ClearAsync(string owner, string? space, CancellationToken cancellationToken) =>
        await cache.RemoveAsync(
            space is null ? Key("owner", owner) : Key(await MarkAsync(Key("owner", owner), cancellationToken), space),
            cancellationToken
        );

    public void Dispose() => _marking.Dispose();

    private static string Key(string mark, string name) => $"nodesdk:{mark}:{name}";

    private async Task<string> KeyAsync(MemoryAddress address, string key, CancellationToken cancellationToken) =>
        Key(await MarkAsync(Key(await MarkAsync(Key("owner", address.Owner), cancellationToken), address.Space), cancellationToken), key);

    private async Task<string> MarkAsync(string key, CancellationToken cancellationToken)
    {
        if (await cache.GetStringAsync(key, cancellationToken) is { } known)
        {
            return known;
        }

        await _marking.WaitAsync(cancellationToken);
        try
        {
            string mark = await cache.GetStringAsync(key, cancellationToken) ?? Guid.NewGuid().ToString("N");
            await cache.SetStringAsync(key, mark, WhileInUse, cancellationToken);
            return mark;
        }
        finally
        {
            _marking.Release();
        }
    }
}
