using System.Transactions;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>Notes what each save changes, asks the workflows that may reject it, and fires the others once it is committed.</summary>
/// <remarks>
/// <c>SaveChanges</c> and <c>SaveChangesAsync</c> share their code. With <c>isAsync</c> false, a method blocks wherever it would otherwise
/// await, and returns a task that has completed.
/// </remarks>
internal sealed class SaveInterceptor(EntityFiring firing, TransactionInterceptor transactions) : SaveChangesInterceptor
{
    public override InterceptionResult<int> SavingChanges(DbContextEventData eventData, InterceptionResult<int> result)
    {
        BeforeSaveAsync(eventData.Context!, isAsync: false, CancellationToken.None).GetAwaiter().GetResult();
        return result;
    }

    public override async ValueTask<InterceptionResult<int>> SavingChangesAsync(
        DbContextEventData eventData,
        InterceptionResult<int> result,
        CancellationToken cancellationToken = default
    )
    {
        await BeforeSaveAsync(eventData.Context!, isAsync: true, cancellationToken);
        return result;
    }

    public override int SavedChanges(SaveChangesCompletedEventData eventData, int result)
    {
        AfterSaveAsync(eventData.Context!, isAsync: false).GetAwaiter().GetResult();
        return result;
    }

    public override async ValueTask<int> SavedChangesAsync(
        SaveChangesCompletedEventData eventData,
        int result,
        CancellationToken cancellationToken = default
    )
    {
        await AfterSaveAsync(eventData.Context!, isAsync: true);
        return result;
    }

    public override void SaveChangesCanceled(DbContextEventData eventData) => ContextState.Of(eventData.Context!).CurrentSave = null;

    public override Task SaveChangesCanceledAsync(DbContextEventData eventData, CancellationToken cancellationToken = default)
    {
        SaveChangesCanceled(eventData);
        return Task.CompletedTask;
    }

    private async Task BeforeSaveAsync(DbContext context, bool isAsync, CancellationToken cancellationToken)
    {
        var state = ContextState.Of(context);
        List<EntityChange> changes = [];
        foreach (WatchedType type in firing.Types)
        {
            if (state.IsSuspended || !firing.IsWatched(type))
            {
                continue;
            }

            foreach (EntityEntry entry in FindChangedEntries(context, type))
            {
                if (await EntityChange.FindAsync(type, entry, isAsync, cancellationToken) is { } change)
                {
                    changes.Add(await PrepareChangeAsync(change, isAsync, cancellationToken));
                }
            }
        }

        state.CurrentSave = changes;

        // Unlike the interceptor's method of that name, this event is also raised for a concurrency conflict.
        context.SaveChangesFailed -= state.OnSaveFailed;
        context.SaveChangesFailed += state.OnSaveFailed;
    }

    private static List<EntityEntry> FindChangedEntries(DbContext context, WatchedType type)
    {
        IEnumerable<EntityEntry> ofType = context.ChangeTracker.Entries().Where(entry => type.ClrType.IsInstanceOfType(entry.Entity));
        return [.. ofType.Where(entry => entry.State is not (EntityState.Unchanged or EntityState.Detached))];
    }

    /// <summary>Reads the entity if that cannot wait until after the save, and runs the workflows that may reject the change.</summary>
    private async Task<EntityChange> PrepareChangeAsync(EntityChange change, bool isAsync, CancellationToken cancellationToken)
    {
        bool mayBeRejected = firing.IsWatched(change.Type, EntityEvent.BeforeSave);
        if (mayBeRejected || change.Operation == EntityEvent.Deleted)
        {
            change = await change.WithEntityAsync(isAsync, cancellationToken);
        }

        if (mayBeRejected)
        {
            await BlockUnlessAsync(firing.RunBeforeSaveAsync(change.Entry.Entity, change.Payload, cancellationToken), isAsync);
        }

        return change;
    }

    private async Task AfterSaveAsync(DbContext context, bool isAsync)
    {
        var state = ContextState.Of(context);
        List<EntityChange> changes = state.CurrentSave ?? [];
        state.CurrentSave = null;

        List<EntityTrigger.Payload> saved = [];
        foreach (EntityChange change in changes.Where(change => firing.IsWatched(change.Type, change.Operation)))
        {
            // A deleted entity was read before the save.
            bool hasEntity = change.Operation == EntityEvent.Deleted;
            EntityChange complete = hasEntity ? change : await change.WithEntityAsync(isAsync, CancellationToken.None);
            saved.Add(complete.Payload);
        }

        if (context.Database.CurrentTransaction is { } transaction && context.Database.IsRelational())
        {
            transactions.HoldUntilCommit(transaction.GetDbTransaction(), saved);
        }
        else if (FindAmbientTransaction(context) is { } ambient)
        {
            ambient.TransactionCompleted += (_, e) => FireIfCommitted(e.Transaction!, saved);
        }
        else
        {
            await BlockUnlessAsync(firing.FireAsync(saved), isAsync);
        }
    }

    /// <summary>Finds the System.Transactions transaction that a save is part of: the current scope's, or one that was enlisted.</summary>
    private static Transaction? FindAmbientTransaction(DbContext context)
    {
        if (Transaction.Current is { } current)
        {
            return current;
        }

        return context.Database.IsRelational() ? context.Database.GetEnlistedTransaction() : null;
    }

    private void FireIfCommitted(Transaction transaction, List<EntityTrigger.Payload> saved)
    {
        if (transaction.TransactionInformation.Status == TransactionStatus.Committed)
        {
            firing.FireAsync(saved).GetAwaiter().GetResult();
        }
    }

    /// <summary>
    /// Blocks until a task has ended, if the save is synchronous. Awaiting it would resume in the caller's synchronization context, whose
    /// thread is waiting for the save.
    /// </summary>
    private static Task BlockUnlessAsync(Task task, bool isAsync)
    {
        if (!isAsync)
        {
            task.GetAwaiter().GetResult();
        }

        return task;
    }
}
