using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>Holds the changes that were saved within a transaction, and fires their triggers if it commits.</summary>
internal sealed class TransactionInterceptor(EntityFiring firing) : DbTransactionInterceptor
{
    private readonly ConditionalWeakTable<DbTransaction, PendingChanges> _pending = [];

    public void HoldUntilCommit(DbTransaction transaction, List<EntityTrigger.Payload> saved) =>
        _pending.GetOrCreateValue(transaction).Changes.AddRange(saved);

    /// <summary>Drops what an earlier transaction left, since a provider may use one object for all transactions of a connection.</summary>
    public override DbTransaction TransactionStarted(DbConnection connection, TransactionEndEventData eventData, DbTransaction result)
    {
        _pending.Remove(result);
        return result;
    }

    public override ValueTask<DbTransaction> TransactionStartedAsync(
        DbConnection connection,
        TransactionEndEventData eventData,
        DbTransaction result,
        CancellationToken cancellationToken = default
    ) => new(TransactionStarted(connection, eventData, result));

    public override void TransactionCommitted(DbTransaction transaction, TransactionEndEventData eventData) =>
        TransactionCommittedAsync(transaction, eventData).GetAwaiter().GetResult();

    public override Task TransactionCommittedAsync(
        DbTransaction transaction,
        TransactionEndEventData eventData,
        CancellationToken cancellationToken = default
    ) => _pending.Remove(transaction, out PendingChanges? pending) ? firing.FireAsync(pending.Changes) : Task.CompletedTask;

    public override void CreatedSavepoint(DbTransaction transaction, TransactionEventData eventData) =>
        FindAffectedBySavepoint(transaction, eventData)?.AddSavepoint();

    public override Task CreatedSavepointAsync(
        DbTransaction transaction,
        TransactionEventData eventData,
        CancellationToken cancellationToken = default
    )
    {
        CreatedSavepoint(transaction, eventData);
        return Task.CompletedTask;
    }

    public override void ReleasedSavepoint(DbTransaction transaction, TransactionEventData eventData) =>
        FindAffectedBySavepoint(transaction, eventData)?.ReleaseSavepoint();

    public override Task ReleasedSavepointAsync(
        DbTransaction transaction,
        TransactionEventData eventData,
        CancellationToken cancellationToken = default
    )
    {
        ReleasedSavepoint(transaction, eventData);
        return Task.CompletedTask;
    }

    public override void RolledBackToSavepoint(DbTransaction transaction, TransactionEventData eventData) =>
        FindAffectedBySavepoint(transaction, eventData)?.RollBackToSavepoint();

    public override Task RolledBackToSavepointAsync(
        DbTransaction transaction,
        TransactionEventData eventData,
        CancellationToken cancellationToken = default
    )
    {
        RolledBackToSavepoint(transaction, eventData);
        return Task.CompletedTask;
    }

    /// <summary>
    /// Returns the changes that an event of a savepoint applies to. The result is null during <c>SaveChanges</c>, which has a savepoint of
    /// its own that covers no pending change.
    /// </summary>
    private PendingChanges? FindAffectedBySavepoint(DbTransaction transaction, TransactionEventData eventData)
    {
        bool isSaving = eventData.Context is { } context && ContextState.Of(context).CurrentSave is not null;
        return isSaving ? null : _pending.GetOrCreateValue(transaction);
    }

    /// <summary>The changes that were saved in one transaction, and where its savepoints lie among them.</summary>
    private sealed class PendingChanges
    {
        /// <summary>For each open savepoint, oldest first, how many changes came before it.</summary>
        private readonly List<int> _savepoints = [];

        public List<EntityTrigger.Payload> Changes { get; private set; } = [];

        public void AddSavepoint() => _savepoints.Add(Changes.Count);

        public void ReleaseSavepoint()
        {
            if (_savepoints.Count > 0)
            {
                _savepoints.RemoveAt(_savepoints.Count - 1);
            }
        }

        /// <summary>
        /// Drops the changes since the oldest open savepoint. Entity Framework does not say which savepoint was meant, and with the oldest
        /// no trigger fires for a change that was undone.
        /// </summary>
        public void RollBackToSavepoint() => Changes = [.. Changes.Take(_savepoints.FirstOrDefault())];
    }
}
