using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>Holds the changes that were saved within a transaction, and fires them if it commits.</summary>
internal sealed class TransactionInterceptor(EntityFiring firing) : DbTransactionInterceptor
{
    private readonly ConditionalWeakTable<DbTransaction, Held> _held = [];

    public void Hold(DbTransaction transaction, List<EntityTrigger.Payload> saved) =>
        _held.GetOrCreateValue(transaction).Changes.AddRange(saved);

    /// <summary>A provider may use one object for all of a connection's transactions, so a new one drops what an earlier one left.</summary>
    public override DbTransaction TransactionStarted(DbConnection connection, TransactionEndEventData eventData, DbTransaction result)
    {
        _held.Remove(result);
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
    ) => firing.FireAsync(_held.Remove(transaction, out Held? held) ? held.Changes : []);

    public override void CreatedSavepoint(DbTransaction transaction, TransactionEventData eventData) =>
        CreatedSavepointAsync(transaction, eventData);

    public override Task CreatedSavepointAsync(
        DbTransaction transaction,
        TransactionEventData eventData,
        CancellationToken cancellationToken = default
    ) => OnSavepoint(transaction, eventData, held => held.Savepoints.Add(held.Changes.Count));

    public override void ReleasedSavepoint(DbTransaction transaction, TransactionEventData eventData) =>
        ReleasedSavepointAsync(transaction, eventData);

    public override Task ReleasedSavepointAsync(
        DbTransaction transaction,
        TransactionEventData eventData,
        CancellationToken cancellationToken = default
    ) => OnSavepoint(transaction, eventData, held => held.Savepoints = [.. held.Savepoints.SkipLast(1)]);

    public override void RolledBackToSavepoint(DbTransaction transaction, TransactionEventData eventData) =>
        RolledBackToSavepointAsync(transaction, eventData);

    /// <summary>Entity Framework does not say which savepoint it was. Taking it for the oldest that is open never fires for a change that was undone.</summary>
    public override Task RolledBackToSavepointAsync(
        DbTransaction transaction,
        TransactionEventData eventData,
        CancellationToken cancellationToken = default
    ) => OnSavepoint(transaction, eventData, held => held.Changes = [.. held.Changes.Take(held.Savepoints.FirstOrDefault())]);

    /// <summary>SaveChanges has a savepoint of its own, which covers no change that is held.</summary>
    private Task OnSavepoint(DbTransaction transaction, TransactionEventData eventData, Action<Held> change)
    {
        if (eventData.Context is not { } context || ContextState.Of(context).Saving is null)
        {
            change(_held.GetOrCreateValue(transaction));
        }

        return Task.CompletedTask;
    }

    private sealed class Held
    {
        public List<EntityTrigger.Payload> Changes { get; set; } = [];

        /// <summary>For each open savepoint, how many changes came before it.</summary>
        public List<int> Savepoints { get; set; } = [];
    }
}
