namespace NodeSdk.Hosting;

/// <summary>Keeps the memory of one or more scopes. It is called from many threads at once.</summary>
public interface IMemoryBackend
{
    /// <summary>Returns the value, unless it is missing or has expired.</summary>
    Task<Optional<NodeValue>> GetAsync(MemoryAddress address, string key, CancellationToken cancellationToken);

    /// <summary>Sets a value, for ever if <paramref name="lifetime"/> is null.</summary>
    Task SetAsync(MemoryAddress address, string key, NodeValue value, TimeSpan? lifetime, CancellationToken cancellationToken);

    /// <summary>Deletes a value, if there is one.</summary>
    Task DeleteAsync(MemoryAddress address, string key, CancellationToken cancellationToken);

    /// <summary>Deletes all values of one space of an owner, or of all its spaces if <paramref name="space"/> is null.</summary>
    Task ClearAsync(string owner, string? space, CancellationToken cancellationToken);
}
