using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Security.Cryptography;
using NodeSdk.Hosting.Storage;
using NodeSdk.Hosting.Variables;

namespace NodeSdk.Hosting;

/// <summary>
/// Keeps the variables in the database, and a copy of them in memory for runs to read. A variable's owner is a workflow's id, or
/// <see cref="Credentials"/>.
/// </summary>
internal sealed class VariableStore(Database database, StorageProtector protector, IVariableDependents dependents, HostLog log)
    : IDisposable
{
    /// <summary>The owner of the credentials, which are stored as sensitive variables that belong to no workflow.</summary>
    public const string Credentials = "";

    private readonly ConcurrentDictionary<string, VariableSet> _byOwner = new();
    private readonly SemaphoreSlim _changeLock = new(1);
    private ImmutableList<Watcher> _watchers = [];

    public VariableSet Of(string owner) => _byOwner.GetValueOrDefault(owner) ?? VariableSet.Empty;

    /// <summary>
    /// Reads all variables again, and notifies the watchers of those whose values changed. Returns whether the workflows must be loaded
    /// again.
    /// </summary>
    public async Task<bool> ReloadAsync()
    {
        bool mustReloadWorkflows = false;
        foreach (Change change in await RefreshCopyAsync())
        {
            NotifyWatchers(change);
            mustReloadWorkflows |= dependents.DependsOnVariables(change.Owner);
        }

        return mustReloadWorkflows;
    }

    public async Task ClearAsync(string workflowId)
    {
        await database.ExecuteAsync($"DELETE FROM variables WHERE owner = {workflowId}");
        _byOwner.TryRemove(workflowId, out _);
    }

    /// <summary>Calls back with the name and the new state of each of an owner's variables that changes, until it is disposed.</summary>
    public IDisposable Watch(string owner, Action<string, Variable?> onChange)
    {
        var watcher = new Watcher(this, owner, onChange);
        ImmutableInterlocked.Update(ref _watchers, watchers => watchers.Add(watcher));
        return watcher;
    }

    /// <summary>
    /// Replaces a variable with what <paramref name="update"/> makes of it. Null stands for no variable, in both directions.
    /// </summary>
    public async Task<Variable?> ChangeAsync(string owner, string name, Func<Variable?, Variable?> update)
    {
        Variable? variable = await StoreAsync(owner, Names.Check(name, "A name"), update);
        NotifyWatchers(new Change(owner, name, variable));

        // A trigger's config may use the variable, and a workflow may have failed to start for lack of it.
        if (dependents.DependsOnVariables(owner))
        {
            await log.TryAsync("Loading the workflows", dependents.ReloadAsync);
        }

        return variable;
    }

    public void Dispose() => _changeLock.Dispose();

    private static IEnumerable<Change> FindChanges(string owner, VariableSet before, VariableSet after)
    {
        foreach (string name in before.All.Concat(after.All).Select(variable => variable.Name).Distinct())
        {
            Variable? previous = before.Find(name);
            Variable? current = after.Find(name);
            if (previous is null || current is null || !previous.Value.Equals(current.Value))
            {
                yield return new Change(owner, name, current);
            }
        }
    }

    /// <summary>Replaces the copy in memory with what the database holds, and returns the differences.</summary>
    private async Task<List<Change>> RefreshCopyAsync()
    {
        await _changeLock.WaitAsync();
        try
        {
            List<(string Owner, Variable? Variable)> rows = await database.QueryAsync($"SELECT * FROM variables", row =>
                (row.Text("owner"), Read(row))
            );
            ILookup<string, Variable?> stored = rows.ToLookup(row => row.Owner, row => row.Variable);

            List<Change> changes = [];
            foreach (string owner in _byOwner.Keys.Union(stored.Select(group => group.Key)))
            {
                VariableSet before = Of(owner);
                var after = new VariableSet(stored[owner].OfType<Variable>());
                _byOwner[owner] = after;
                changes.AddRange(FindChanges(owner, before, after));
            }

            return changes;
        }
        finally
        {
            _changeLock.Release();
        }
    }

    /// <summary>Reads a variable's row. One that cannot be decrypted is logged, and gives null.</summary>
    private Variable? Read(Row row)
    {
        try
        {
            string name = row.Text("name");
            VariableType type = Enum.Parse<VariableType>(row.Text("type"), ignoreCase: true);
            bool isSensitive = row.Flag("is_sensitive");
            NodeValue value = isSensitive ? protector.Decrypt(row.Text("value")) : row.Json("value");
            return new Variable(name, type, value, isSensitive);
        }
        catch (CryptographicException)
        {
            log.CannotDecrypt($"{row.Text("owner")}/{row.Text("name")}".TrimStart('/'));
            return null;
        }
    }

    private async Task<Variable?> StoreAsync(string owner, string name, Func<Variable?, Variable?> update)
    {
        await _changeLock.WaitAsync();
        try
        {
            Variable? variable = update(Of(owner).Find(name));
            if (variable is null)
            {
                await database.ExecuteAsync($"DELETE FROM variables WHERE owner = {owner} AND name = {name}");
            }
            else
            {
                await UpsertAsync(owner, name, variable);
            }

            IEnumerable<Variable> others = Of(owner).All.Where(other => other.Name != name);
            _byOwner[owner] = new VariableSet(variable is null ? others : others.Append(variable));
            return variable;
        }
        finally
        {
            _changeLock.Release();
        }
    }

    private Task<int> UpsertAsync(string owner, string name, Variable variable)
    {
        string value = variable.IsSensitive ? protector.Encrypt(variable.Value) : variable.Value.ToJsonString();
        return database.ExecuteAsync(
            $"""
            INSERT INTO variables (owner, name, type, is_sensitive, value)
            VALUES ({owner}, {name}, {variable.TypeName}, {variable.IsSensitive}, {value})
            ON CONFLICT (owner, name) DO UPDATE SET type = excluded.type, is_sensitive = excluded.is_sensitive, value = excluded.value
            """
        );
    }

    private void NotifyWatchers(Change change)
    {
        foreach (Watcher watcher in _watchers.Where(watcher => watcher.Owner == change.Owner))
        {
            try
            {
                watcher.OnChange(change.Name, change.Variable);
            }
            catch (Exception e)
            {
                log.WatcherFailed(change.Name, e);
            }
        }
    }

    /// <summary>A variable that was set or, if <paramref name="Variable"/> is null, deleted.</summary>
    private sealed record Change(string Owner, string Name, Variable? Variable);

    /// <summary>A callback for the changes of one owner's variables. Disposing it ends the calls.</summary>
    private sealed class Watcher(VariableStore store, string owner, Action<string, Variable?> onChange) : IDisposable
    {
        public string Owner => owner;

        public Action<string, Variable?> OnChange => onChange;

        public void Dispose() => ImmutableInterlocked.Update(ref store._watchers, watchers => watchers.Remove(this));
    }
}
