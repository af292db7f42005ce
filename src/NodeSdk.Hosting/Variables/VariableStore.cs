using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Security.Cryptography;
using NodeSdk.Hosting.Storage;
using NodeSdk.Hosting.Variables;

namespace NodeSdk.Hosting;

/// <summary>The table of variables, and a copy of it in memory, which every run reads.</summary>
internal sealed class VariableStore(Database database, StorageProtector protector, IVariableDependents dependents, HostLog log)
    : IDisposable
{
    /// <summary>Credentials are stored as the sensitive variables of no workflow.</summary>
    public const string Credentials = "";

    private readonly ConcurrentDictionary<string, VariableSet> _owners = new();
    private readonly SemaphoreSlim _changing = new(1);
    private ImmutableList<Watcher> _watchers = [];

    public VariableSet Of(string owner) => _owners.GetValueOrDefault(owner) ?? VariableSet.Empty;

    /// <summary>Reads them all, and tells the watchers of those that differ. Gives whether the workflows must be loaded again.</summary>
    public async Task<bool> ReloadAsync()
    {
        List<(string Owner, string Name, Variable? Now)> changed = [];
        await _changing.WaitAsync();
        try
        {
            ILookup<string, Variable?> stored = (
                await database.QueryAsync($"SELECT * FROM variables", row => (Owner: row.Text("owner"), Variable: Read(row)))
            ).ToLookup(row => row.Owner, row => row.Variable);
            foreach (string owner in _owners.Keys.Union(stored.Select(group => group.Key)))
            {
                (VariableSet before, VariableSet now) = (Of(owner), _owners[owner] = new VariableSet(stored[owner].OfType<Variable>()));
                changed.AddRange(
                    before
                        .All.Concat(now.All)
                        .Select(variable => variable.Name)
                        .Distinct()
                        .Where(name => before.Find(name)?.Value.Equals(now.Find(name)?.Value) != true)
                        .Select(name => (owner, name, now.Find(name)))
                );
            }
        }
        finally
        {
            _changing.Release();
        }

        return changed.ConvertAll(change => Announce(change.Owner, change.Name, change.Now)).Contains(true);
    }

    public async Task ClearAsync(string workflowId)
    {
        await database.ExecuteAsync($"DELETE FROM variables WHERE owner = {workflowId}");
        _owners.TryRemove(workflowId, out _);
    }

    public IDisposable Watch(string owner, Action<string, Variable?> onChange)
    {
        var watcher = new Watcher(this, owner, onChange);
        ImmutableInterlocked.Update(ref _watchers, watchers => watchers.Add(watcher));
        return watcher;
    }

    public async Task<Variable?> ChangeAsync(string owner, string name, Func<Variable?, Variable?> change)
    {
        Variable? now = await StoreAsync(owner, Names.Check(name, "A name"), change);
        if (Announce(owner, name, now))
        {
            await log.TryAsync("Loading the workflows", dependents.ReloadAsync);
        }

        return now;
    }

    public void Dispose() => _changing.Dispose();

    /// <summary>Gives whether the workflows must be loaded again: a trigger's config may use the variable, and so may that of a workflow which could not start without it.</summary>
    private bool Announce(string owner, string name, Variable? now)
    {
        _watchers.FindAll(watcher => watcher.Owner == owner).ForEach(watcher => Tell(watcher, name, now));
        return dependents.DependsOnVariables(owner);
    }

    private void Tell(Watcher watcher, string name, Variable? now)
    {
        try
        {
            watcher.OnChange(name, now);
        }
        catch (Exception e)
        {
            log.WatcherFailed(name, e);
        }
    }

    private Variable? Read(Row row)
    {
        try
        {
            return new Variable(
                row.Text("name"),
                Enum.Parse<VariableType>(row.Text("type"), ignoreCase: true),
                row.Flag("is_sensitive") ? protector.Decrypt(row.Text("value")) : row.Json("value"),
                row.Flag("is_sensitive")
            );
        }
        catch (CryptographicException)
        {
            log.CannotDecrypt($"{row.Text("owner")}/{row.Text("name")}".TrimStart('/'));
            return null;
        }
    }

    private async Task<Variable?> StoreAsync(string owner, string name, Func<Variable?, Variable?> change)
    {
        await _changing.WaitAsync();
        try
        {
            Variable? now = change(Of(owner).Find(name));
            await database.ExecuteAsync(
                now is null
                    ? (FormattableString)$"DELETE FROM variables WHERE owner = {owner} AND name = {name}"
                    : $"""
                    INSERT INTO variables (owner, name, type, is_sensitive, value) VALUES ({owner}, {name}, {now.TypeName}, {now.IsSensitive}, {(
                        now.IsSensitive ? protector.Encrypt(now.Value) : now.Value.ToJsonString()
                    )})
                    ON CONFLICT (owner, name) DO UPDATE SET type = excluded.type, is_sensitive = excluded.is_sensitive, value = excluded.value
                    """
            );
            _owners[owner] = new VariableSet(Of(owner).All.Where(other => other.Name != name).Append(now).OfType<Variable>());
            return now;
        }
        finally
        {
            _changing.Release();
        }
    }

    private sealed class Watcher(VariableStore store, string owner, Action<string, Variable?> onChange) : IDisposable
    {
        public string Owner => owner;

        public Action<string, Variable?> OnChange => onChange;

        public void Dispose() => ImmutableInterlocked.Update(ref store._watchers, watchers => watchers.Remove(this));
    }
}
