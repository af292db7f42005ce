namespace NodeSdk.Hosting;

/// <summary>The values of one piece of memory, such as one workflow's or one session's.</summary>
public sealed class MemorySpace
{
    private readonly IMemoryBackend _backend;
    private readonly MemoryAddress _address;

    internal MemorySpace(IMemoryBackend backend, MemoryAddress address)
    {
        _backend = backend;
        _address = address;
    }

    /// <summary>Returns the value, unless it is missing or has expired. A stored null counts as a value.</summary>
    public Task<Optional<NodeValue>> GetAsync(string key, CancellationToken cancellationToken = default) =>
        _backend.GetAsync(_address, CheckKey(key), cancellationToken);

    /// <summary>Returns whether the key has a value.</summary>
    public async Task<bool> HasAsync(string key, CancellationToken cancellationToken = default) =>
        (await GetAsync(key, cancellationToken)).HasValue;

    /// <summary>Sets a value, which expires after <paramref name="lifetime"/> if that is given.</summary>
    public Task SetAsync(string key, NodeValue value, TimeSpan? lifetime = null, CancellationToken cancellationToken = default)
    {
        if (lifetime <= TimeSpan.Zero)
        {
            throw new ArgumentOutOfRangeException(nameof(lifetime), "A lifetime must be more than zero.");
        }

        return _backend.SetAsync(_address, CheckKey(key), value, lifetime, cancellationToken);
    }

    /// <summary>Deletes a value, if there is one.</summary>
    public Task DeleteAsync(string key, CancellationToken cancellationToken = default) =>
        _backend.DeleteAsync(_address, CheckKey(key), cancellationToken);

    /// <summary>Deletes every value.</summary>
    public Task ClearAsync(CancellationToken cancellationToken = default) =>
        _backend.ClearAsync(_address.Owner, _address.Space, cancellationToken);

    private static string CheckKey(string key) => Names.CheckKey(key, "A memory key");
}
