using System.Transactions;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>Notes what each save changes, asks the workflows that may reject it, and fires the others once it is committed.</summary>
internal sealed class SaveInterceptor(EntityFiring firing, TransactionInterceptor transactions) : SaveChangesInterceptor
{
    public override InterceptionResult<int> SavingChanges(DbContextEventData eventData, InterceptionResult<int> result)
    {
        BeforeAsync(eventData.Context!, isAsync: false, CancellationToken.None).GetAwaiter().GetResult();
        return result;
    }

    public override async ValueTask<InterceptionResult<int>> SavingChangesAsync(
        DbContextEventData eventData,
        InterceptionResult<int> result,
        CancellationToken cancellationToken = default
    )
    {
        await BeforeAsync(eventData.Context!, isAsync: true, cancellationToken);
        return result;
    }

    public override int SavedChanges(SaveChangesCompletedEventData eventData, int result)
    {
        AfterAsync(eventData.Context!, isAsync: false).GetAwaiter().GetResult();
        return result;
    }

    public override async ValueTask<int> SavedChangesAsync(
        SaveChangesCompletedEventData eventData,
        int result,
        CancellationToken cancellationToken = default
    )
    {
        await AfterAsync(eventData.Context!, isAsync: true);
        return result;
    }

    public override void SaveChangesCanceled(DbContextEventData eventData) => ContextState.Of(eventData.Context!).Saving = null;

    public override Task SaveChangesCanceledAsync(DbContextEventData eventData, CancellationToken cancellationToken = default) =>
        Task.FromResult(ContextState.Of(eventData.Context!).Saving = null);

    /// <summary>A synchronous save must not come back through the caller's synchronization context, whose thread it blocks.</summary>
    private static Task Finish(Task task, bool isAsync)
    {
        if (!isAsync)
        {
            task.GetAwaiter().GetResult();
        }

        return task;
    }

    private async Task BeforeAsync(DbContext context, bool isAsync, CancellationToken cancellationToken)
    {
        var state = ContextState.Of(context);
        List<EntityChange> changes = [];
        foreach (WatchedType type in firing.Types.Where(type => !state.IsSuspended && firing.IsWatched(type)))
        {
            foreach (
                EntityEntry entry in context
                    .ChangeTracker.Entries()
                    .Where(entry =>
                        type.Type.IsInstanceOfType(entry.Entity) && entry.State is not (EntityState.Unchanged or EntityState.Detached)
                    )
                    .ToList()
            )
            {
                if (await EntityChange.FindAsync(type, entry, isAsync, cancellationToken) is not { } change)
                {
                    continue;
                }

                bool isAsked = firing.IsWatched(type, EntityEvent.BeforeSave);
                changes.Add(
                    change =
                        isAsked || change.Payload.Operation == EntityEvent.Deleted
                            ? await change.WithEntityAsync(isAsync, cancellationToken)
                            : change
                );
                await (isAsked ? Finish(firing.AskAsync(entry.Entity, change.Payload, cancellationToken), isAsync) : Task.CompletedTask);
            }
        }

        state.Saving = changes;

        // Unlike the interceptor's method of that name, this is also raised for a concurrency conflict.
        context.SaveChangesFailed -= state.OnSaveFailed;
        context.SaveChangesFailed += state.OnSaveFailed;
    }

    private async Task AfterAsync(DbContext context, bool isAsync)
    {
        var state = ContextState.Of(context);
        (List<EntityChange> changes, state.Saving) = (state.Saving ?? [], null);
        List<EntityTrigger.Payload> saved = [];
        foreach (EntityChange change in changes.Where(change => firing.IsWatched(change.Type, change.Payload.Operation)))
        {
            saved.Add(
                (
                    change.Payload.Operation == EntityEvent.Deleted ? change : await change.WithEntityAsync(isAsync, CancellationToken.None)
                ).Payload
            );
        }

        if (context.Database.CurrentTransaction is { } open && context.Database.IsRelational())
        {
            transactions.Hold(open.GetDbTransaction(), saved);
        }
        else if (
            (Transaction.Current ?? (context.Database.IsRelational() ? context.Database.GetEnlistedTransaction() : null)) is { } ambient
        )
        {
            ambient.TransactionCompleted += (_, ended) =>
                Finish(
                    firing.FireAsync(ended.Transaction!.TransactionInformation.Status == TransactionStatus.Committed ? saved : []),
                    isAsync: false
                );
        }
        else
        {
            await Finish(firing.FireAsync(saved), isAsync);
        }
    }
}
