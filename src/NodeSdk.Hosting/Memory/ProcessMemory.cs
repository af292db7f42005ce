namespace NodeSdk.Hosting.Memory;

/// <summary>Keeps memory in this process's heap. Expired values are removed during a write, at most once a minute.</summary>
internal sealed class ProcessMemory(TimeProvider clock) : IMemoryBackend
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Dictionary<EntryKey, Entry>> _entriesByOwner = [];
    private DateTimeOffset _sweptAt;

    public Task<Optional<NodeValue>> GetAsync(MemoryAddress address, string key, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            return Task.FromResult(Find(address, key));
        }
    }

    public Task SetAsync(MemoryAddress address, string key, NodeValue value, TimeSpan? lifetime, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            DateTimeOffset now = clock.GetUtcNow();
            if (now - _sweptAt > SweepInterval)
            {
                Sweep(now);
            }

            if (!_entriesByOwner.TryGetValue(address.Owner, out Dictionary<EntryKey, Entry>? entries))
            {
                entries = [];
                _entriesByOwner.Add(address.Owner, entries);
            }

            entries[new EntryKey(address.Space, key)] = new Entry(value, now + lifetime);
            return Task.CompletedTask;
        }
    }

    public Task DeleteAsync(MemoryAddress address, string key, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            _entriesByOwner.GetValueOrDefault(address.Owner)?.Remove(new EntryKey(address.Space, key));
            return Task.CompletedTask;
        }
    }

    public Task ClearAsync(string owner, string? space, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            RemoveWhere(owner, (key, _) => space is null || key.Space == space);
            return Task.CompletedTask;
        }
    }

    private Optional<NodeValue> Find(MemoryAddress address, string key)
    {
        Dictionary<EntryKey, Entry>? entries = _entriesByOwner.GetValueOrDefault(address.Owner);
        if (entries is null || !entries.TryGetValue(new EntryKey(address.Space, key), out Entry entry))
        {
            return default;
        }

        return entry.HasExpired(clock.GetUtcNow()) ? default : Optional.Of(entry.Value);
    }

    private void Sweep(DateTimeOffset now)
    {
        _sweptAt = now;
        foreach (string owner in _entriesByOwner.Keys.ToList())
        {
            RemoveWhere(owner, (_, entry) => entry.HasExpired(now));
        }
    }

    /// <summary>Removes an owner's entries that match, and the owner too if none is left.</summary>
    private void RemoveWhere(string owner, Func<EntryKey, Entry, bool> matches)
    {
        if (!_entriesByOwner.TryGetValue(owner, out Dictionary<EntryKey, Entry>? entries))
        {
            return;
        }

        // A dictionary allows removal while it is being enumerated.
        foreach ((EntryKey key, Entry entry) in entries)
        {
            if (matches(key, entry))
            {
                entries.Remove(key);
            }
        }

        if (entries.Count == 0)
        {
            _entriesByOwner.Remove(owner);
        }
    }

    /// <summary>Identifies a value among those of one owner.</summary>
    private readonly record struct EntryKey(string Space, string Key);

    /// <summary>A value, and when it expires if it ever does.</summary>
    private readonly record struct Entry(NodeValue Value, DateTimeOffset? ExpiresAt)
    {
        public bool HasExpired(DateTimeOffset now) => ExpiresAt <= now;
    }
}
