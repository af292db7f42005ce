using Microsoft.Extensions.Logging;
using ActiveTrigger = NodeSdk.Hosting.Trigger<
    NodeSdk.EntityFrameworkCore.EntityTrigger.Parameters,
    NodeSdk.EntityFrameworkCore.EntityTrigger.Payload
>;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>
/// Fires the entity triggers. The work runs on the thread pool, so that a synchronous <c>SaveChanges</c> can wait for it in any
/// synchronization context.
/// </summary>
internal sealed partial class EntityFiring(IEnumerable<WatchedType> types, WorkflowTriggers triggers, ILogger<EntityFiring> logger)
{
    public WatchedType[] Types { get; } = [.. types];

    /// <summary>Tells whether any active trigger is for this entity type.</summary>
    public bool IsWatched(WatchedType type) => FindTriggers(type.Name).Any();

    /// <summary>Tells whether any active trigger is for this entity type and event.</summary>
    public bool IsWatched(WatchedType type, EntityEvent on) => FindTriggers(type.Name, on).Any();

    /// <summary>Runs the <c>beforeSave</c> workflows of an entity, one after another.</summary>
    /// <exception cref="EntityRejectedException">A run did not complete.</exception>
    public Task RunBeforeSaveAsync(object entity, EntityTrigger.Payload payload, CancellationToken cancellationToken) =>
        Task.Run(() => AskEachAsync(entity, payload, cancellationToken), cancellationToken);

    /// <summary>Starts the runs for changes that are committed.</summary>
    public Task FireAsync(IReadOnlyList<EntityTrigger.Payload> committed) =>
        committed.Count == 0 ? Task.CompletedTask : Task.Run(() => FireAllAsync(committed));

    private async Task AskEachAsync(object entity, EntityTrigger.Payload payload, CancellationToken cancellationToken)
    {
        foreach (ActiveTrigger trigger in FindTriggers(payload.EntityType, EntityEvent.BeforeSave))
        {
            if (await trigger.AskAsync(payload, null, cancellationToken) is { } error)
            {
                throw new EntityRejectedException(entity, payload.EntityType, error);
            }
        }
    }

    private Task FireAllAsync(IReadOnlyList<EntityTrigger.Payload> committed)
    {
        List<Task> firings = [];
        foreach (EntityTrigger.Payload payload in committed)
        {
            foreach (ActiveTrigger trigger in FindTriggers(payload.EntityType, payload.Operation))
            {
                firings.Add(FireOneAsync(trigger, payload));
            }
        }

        return Task.WhenAll(firings);
    }

    private async Task FireOneAsync(ActiveTrigger trigger, EntityTrigger.Payload payload)
    {
        try
        {
            await trigger.FireAsync(payload);
        }
        catch (WorkflowException e)
        {
            // The change is committed, and an exception would tell the application that its save had failed.
            LogRefusal(trigger.WorkflowId, payload.EntityType, e.Message);
        }
    }

    private IEnumerable<ActiveTrigger> FindTriggers(string entityType) =>
        triggers.Find<EntityTrigger.Parameters, EntityTrigger.Payload>().Where(trigger => trigger.Parameters.Entity == entityType);

    private IEnumerable<ActiveTrigger> FindTriggers(string entityType, EntityEvent on) =>
        FindTriggers(entityType).Where(trigger => trigger.Parameters.On == on);

    [LoggerMessage(LogLevel.Error, "Workflow '{Workflow}' was not started for a saved {Entity}: {Problem}")]
    private partial void LogRefusal(string workflow, string entity, string problem);
}
