using Microsoft.Extensions.Caching.Distributed;

namespace NodeSdk.Hosting.Memory;

/// <summary>
/// Keeps memory in a distributed cache. A cache cannot list its keys, so each owner and each space has a random prefix that is part of its
/// values' keys. Clearing removes the prefix, which leaves the values to expire unseen.
/// </summary>
internal sealed class CacheMemory(IDistributedCache cache, TimeProvider clock) : IMemoryBackend, IDisposable
{
    private static readonly DistributedCacheEntryOptions KeepWhileInUse = new() { SlidingExpiration = TimeSpan.FromDays(30) };

    private readonly SemaphoreSlim _prefixLock = new(1);

    public async Task<Optional<NodeValue>> GetAsync(MemoryAddress address, string key, CancellationToken cancellationToken)
    {
        string cacheKey = await ValueKeyAsync(address, key, cancellationToken);
        if (await cache.GetStringAsync(cacheKey, cancellationToken) is not { } text)
        {
            return default;
        }

        NodeValue entry = NodeValue.ParseTrusted(text);
        NodeValue expiresAt = entry[1];
        bool hasExpired = !expiresAt.IsNull && expiresAt.GetLong() <= clock.GetUtcNow().ToUnixTimeMilliseconds();
        return hasExpired ? default : Optional.Of(entry[0]);
    }

    public async Task SetAsync(MemoryAddress address, string key, NodeValue value, TimeSpan? lifetime, CancellationToken cancellationToken)
    {
        string cacheKey = await ValueKeyAsync(address, key, cancellationToken);
        NodeValue expiresAt = NodeValue.Null;
        DistributedCacheEntryOptions options = KeepWhileInUse;
        if (lifetime is { } span)
        {
            // Some caches count only whole seconds, so the entry holds the exact time, and the cache keeps it a little longer.
            expiresAt = (clock.GetUtcNow() + span).ToUnixTimeMilliseconds();
            options = new DistributedCacheEntryOptions { AbsoluteExpirationRelativeToNow = span + TimeSpan.FromSeconds(1) };
        }

        await cache.SetStringAsync(cacheKey, NodeValue.CreateArray(value, expiresAt).ToJsonString(), options, cancellationToken);
    }

    public async Task DeleteAsync(MemoryAddress address, string key, CancellationToken cancellationToken)
    {
        string cacheKey = await ValueKeyAsync(address, key, cancellationToken);
        await cache.RemoveAsync(cacheKey, cancellationToken);
    }

    public async Task ClearAsync(string owner, string? space, CancellationToken cancellationToken)
    {
        string prefixKey = space is null ? OwnerKey(owner) : await SpaceKeyAsync(owner, space, cancellationToken);
        await cache.RemoveAsync(prefixKey, cancellationToken);
    }

    public void Dispose() => _prefixLock.Dispose();

    private static string Key(string prefix, string name) => $"nodesdk:{prefix}:{name}";

    /// <summary>Returns the cache key that holds an owner's prefix.</summary>
    private static string OwnerKey(string owner) => Key("owner", owner);

    /// <summary>Returns the cache key that holds a space's prefix.</summary>
    private async Task<string> SpaceKeyAsync(string owner, string space, CancellationToken cancellationToken)
    {
        string ownerPrefix = await GetOrCreatePrefixAsync(OwnerKey(owner), cancellationToken);
        return Key(ownerPrefix, space);
    }

    /// <summary>Returns the cache key that holds a value and its time of expiry.</summary>
    private async Task<string> ValueKeyAsync(MemoryAddress address, string key, CancellationToken cancellationToken)
    {
        string spaceKey = await SpaceKeyAsync(address.Owner, address.Space, cancellationToken);
        string spacePrefix = await GetOrCreatePrefixAsync(spaceKey, cancellationToken);
        return Key(spacePrefix, key);
    }

    private async Task<string> GetOrCreatePrefixAsync(string prefixKey, CancellationToken cancellationToken)
    {
        if (await cache.GetStringAsync(prefixKey, cancellationToken) is { } existing)
        {
            return existing;
        }

        await _prefixLock.WaitAsync(cancellationToken);
        try
        {
            string prefix = await cache.GetStringAsync(prefixKey, cancellationToken) ?? Guid.NewGuid().ToString("N");
            await cache.SetStringAsync(prefixKey, prefix, KeepWhileInUse, cancellationToken);
            return prefix;
        }
        finally
        {
            _prefixLock.Release();
        }
    }
}
