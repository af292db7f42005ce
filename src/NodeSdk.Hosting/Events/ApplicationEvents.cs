using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Triggers;
using NodeSdk.Hosting.Workflows;
using NodeSdk.Observing;

namespace NodeSdk.Hosting;

/// <summary>
/// Publishes records marked <see cref="ApplicationEventAttribute"/> to the workflows that have a <c>core:event</c> trigger for them.
/// </summary>
public sealed class ApplicationEvents
{
    private readonly HostCatalog _catalog;
    private readonly WorkflowRegistry _registry;
    private readonly TimeProvider _clock;

    internal ApplicationEvents(IServiceProvider services)
    {
        _catalog = services.GetRequiredService<HostCatalog>();
        _registry = services.GetRequiredService<WorkflowRegistry>();
        _clock = services.GetRequiredService<TimeProvider>();
    }

    /// <summary>Starts a run of each workflow that waits for the event, and completes once all are stored.</summary>
    /// <exception cref="WorkflowException">
    /// A run was refused. The others were started, so pass an idempotency key if you intend to try again.
    /// </exception>
    public Task<IReadOnlyList<WorkflowRun>> PublishAsync(
        object happened,
        RunRequest? request = null,
        CancellationToken cancellationToken = default
    ) => DispatchAsync(happened, request, (trigger, payload, runRequest) => trigger.FireAsync(payload, runRequest, cancellationToken));

    /// <summary>
    /// Runs each workflow that waits for the event now, and returns the error of each that did not complete. An empty list means that all
    /// completed.
    /// </summary>
    /// <exception cref="WorkflowException">The host could not run them.</exception>
    public Task<IReadOnlyList<NodeError>> ValidateAsync(
        object happened,
        RunRequest? request = null,
        CancellationToken cancellationToken = default
    ) => DispatchAsync(happened, request, (trigger, payload, runRequest) => trigger.AskAsync(payload, runRequest, cancellationToken));

    /// <summary>
    /// Calls <paramref name="deliver"/> for all of an event's triggers at once, and returns the results that are not null.
    /// </summary>
    private async Task<IReadOnlyList<T>> DispatchAsync<T>(
        object happened,
        RunRequest? request,
        Func<Trigger<EventTrigger.Parameters, EventTrigger.Payload>, EventTrigger.Payload, RunRequest, Task<T?>> deliver
    )
        where T : class
    {
        _registry.CheckLoaded();
        EventDeclaration declaration = _catalog.Events.FirstOrDefault(declared => declared.Type == happened.GetType())
            ?? throw new ArgumentException(
                $"{happened.GetType()} is not an event of this host. "
                    + "Mark it [ApplicationEvent], and give its project's catalog to AddNodeSdk.",
                nameof(happened)
            );

        var payload = new EventTrigger.Payload(declaration.Name, declaration.Write(happened), _clock.GetUtcNow());
        var secrets = new SecretSet();
        secrets.Add(payload.Data, declaration.Schema);
        RunRequest runRequest = (request ?? RunRequest.Default) with { Secrets = secrets.ToArray() };

        T?[] results = await Task.WhenAll(TriggersOf(declaration.Name).Select(trigger => deliver(trigger, payload, runRequest)));
        return [.. results.OfType<T>()];
    }

    private IEnumerable<Trigger<EventTrigger.Parameters, EventTrigger.Payload>> TriggersOf(string eventName) =>
        _registry
            .Triggers.OfType<Trigger<EventTrigger.Parameters, EventTrigger.Payload>>()
            .Where(trigger => trigger.Parameters.Event == eventName);
}
