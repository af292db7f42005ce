using Microsoft.Extensions.Logging;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>Fires the entity triggers. Each call runs on the thread pool, so a synchronous SaveChanges can wait for it in any context.</summary>
internal sealed partial class EntityFiring(IEnumerable<WatchedType> types, WorkflowTriggers triggers, ILogger<EntityFiring> logger)
{
    public WatchedType[] Types { get; } = [.. types];

    public bool IsWatched(WatchedType type, EntityEvent? on = null) => Find(type.Name, on).Any();

    /// <exception cref="EntityRejectedException">A run did not complete.</exception>
    public Task AskAsync(object entity, EntityTrigger.Payload payload, CancellationToken cancellationToken) =>
        Task.Run(
            async () =>
            {
                foreach (
                    Trigger<EntityTrigger.Parameters, EntityTrigger.Payload> trigger in Find(payload.EntityType, EntityEvent.BeforeSave)
                )
                {
                    if (await trigger.AskAsync(payload, null, cancellationToken) is { } objection)
                    {
                        throw new EntityRejectedException(entity, payload.EntityType, objection);
                    }
                }
            },
            cancellationToken
        );

    /// <summary>The changes are committed, so a run that is refused is logged: an exception would tell the application that its save had failed.</summary>
    public Task FireAsync(IReadOnlyList<EntityTrigger.Payload> committed) =>
        committed.Count == 0
            ? Task.CompletedTask
            : Task.Run(() =>
                Task.WhenAll(
                    committed.SelectMany(payload =>
                        Find(payload.EntityType, payload.Operation)
                            .Select(async trigger =>
                            {
                                try
                                {
                                    await trigger.FireAsync(payload);
                                }
                                catch (WorkflowException e)
                                {
                                    LogRefusal(trigger.WorkflowId, payload.EntityType, e.Message);
                                }
                            })
                    )
                )
            );

    private IEnumerable<Trigger<EntityTrigger.Parameters, EntityTrigger.Payload>> Find(string type, EntityEvent? on) =>
        triggers
            .Find<EntityTrigger.Parameters, EntityTrigger.Payload>()
            .Where(trigger => trigger.Parameters.Entity == type && trigger.Parameters.On == (on ?? trigger.Parameters.On));

    [LoggerMessage(LogLevel.Error, "Workflow '{Workflow}' was not started for a saved {Entity}: {Problem}")]
    private partial void LogRefusal(string workflow, string entity, string problem);
}
