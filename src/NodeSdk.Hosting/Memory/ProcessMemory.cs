namespace NodeSdk.Hosting.Memory;

internal sealed class ProcessMemory(TimeProvider clock) : IMemoryBackend
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Dictionary<(string Space, string Key), (NodeValue Value, DateTimeOffset? ExpiresAt)>> _owners = [];
    private DateTimeOffset _sweptAt;

    public Task<Optional<NodeValue>> GetAsync(MemoryAddress address, string key, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            return Task.FromResult(
                _owners.TryGetValue(address.Owner, out var values)
                && values.TryGetValue((address.Space, key), out var entry)
                && !(entry.ExpiresAt <= clock.GetUtcNow())
                    ? Optional.Of(entry.Value)
                    : default
            );
        }
    }

    public Task SetAsync(MemoryAddress address, string key, NodeValue value, TimeSpan? lifetime, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            DateTimeOffset now = clock.GetUtcNow();
            if (now - _sweptAt > SweepInterval)
            {
                _sweptAt = now;
                _owners.Keys.ToList().ForEach(owner => Remove(owner, (_, expiresAt) => expiresAt <= now));
            }

            (_owners.GetValueOrDefault(address.Owner) ?? (_owners[address.Owner] = []))[(address.Space, key)] = (value, now + lifetime);
            return Task.CompletedTask;
        }
    }

    public Task DeleteAsync(MemoryAddress address, string key, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            _owners.GetValueOrDefault(address.Owner)?.Remove((address.Space, key));
            return Task.CompletedTask;
        }
    }

    public Task ClearAsync(string owner, string? space, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            Remove(owner, (held, _) => space is null || held == space);
            return Task.CompletedTask;
        }
    }

    private void Remove(string owner, Func<string, DateTimeOffset?, bool> isUnwanted)
    {
        if (_owners.TryGetValue(owner, out var values))
        {
            values.Where(entry => isUnwanted(entry.Key.Space, entry.Value.ExpiresAt)).ToList().ForEach(entry => values.Remove(entry.Key));
            _ = values.Count == 0 && _owners.Remove(owner);
        }
    }
}
