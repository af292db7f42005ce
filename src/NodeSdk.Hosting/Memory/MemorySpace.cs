namespace NodeSdk.Hosting;

/// <summary>The keys of one scope and id.</summary>
public sealed class MemorySpace
{
    private readonly IMemoryBackend _backend;
    private readonly MemoryAddress _address;

    internal MemorySpace(IMemoryBackend backend, MemoryAddress address) => (_backend, _address) = (backend, address);

    /// <summary>The value, unless it is missing or has expired. Null is a value.</summary>
    public Task<Optional<NodeValue>> GetAsync(string key, CancellationToken cancellationToken = default) =>
        _backend.GetAsync(_address, Check(key), cancellationToken);

    /// <summary>Whether the key has a value.</summary>
    public async Task<bool> HasAsync(string key, CancellationToken cancellationToken = default) =>
        (await GetAsync(key, cancellationToken)).HasValue;

    /// <summary>Sets a value, which expires after <paramref name="lifetime"/> if that is given.</summary>
    public Task SetAsync(string key, NodeValue value, TimeSpan? lifetime = null, CancellationToken cancellationToken = default) =>
        lifetime <= TimeSpan.Zero
            ? throw new ArgumentOutOfRangeException(nameof(lifetime), "A lifetime must be more than zero.")
            : _backend.SetAsync(_address, Check(key), value, lifetime, cancellationToken);

    /// <summary>Deletes a value, if there is one.</summary>
    public Task DeleteAsync(string key, CancellationToken cancellationToken = default) =>
        _backend.DeleteAsync(_address, Check(key), cancellationToken);

    /// <summary>Deletes every value.</summary>
    public Task ClearAsync(CancellationToken cancellationToken = default) =>
        _backend.ClearAsync(_address.Owner, _address.Space, cancellationToken);

    private static string Check(string key) => Names.CheckKey(key, "A memory key");
}
