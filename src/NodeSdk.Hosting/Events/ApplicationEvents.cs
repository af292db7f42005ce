using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Triggers;
using NodeSdk.Hosting.Workflows;
using NodeSdk.Observing;

namespace NodeSdk.Hosting;

/// <summary>Publishes records marked <see cref="ApplicationEventAttribute"/> to the workflows that have a <c>core:event</c> trigger for them.</summary>
public sealed class ApplicationEvents
{
    private readonly HostCatalog _catalog;
    private readonly WorkflowRegistry _registry;
    private readonly TimeProvider _clock;

    internal ApplicationEvents(IServiceProvider services) =>
        (_catalog, _registry, _clock) = (
            services.GetRequiredService<HostCatalog>(),
            services.GetRequiredService<WorkflowRegistry>(),
            services.GetRequiredService<TimeProvider>()
        );

    /// <summary>Starts a run of each workflow that waits for the event, and completes once all are stored.</summary>
    /// <exception cref="WorkflowException">A run was refused. The others were started, so give an idempotency key if you mean to try again.</exception>
    public Task<IReadOnlyList<WorkflowRun>> PublishAsync(
        object happened,
        RunRequest? request = null,
        CancellationToken cancellationToken = default
    ) => OfferAsync(happened, request, (trigger, payload, given) => trigger.FireAsync(payload, given, cancellationToken));

    /// <summary>Runs those workflows now, and gives the error of each that did not complete. An empty list means that none objects.</summary>
    /// <exception cref="WorkflowException">The host could not run them.</exception>
    public Task<IReadOnlyList<NodeError>> ValidateAsync(
        object happened,
        RunRequest? request = null,
        CancellationToken cancellationToken = default
    ) => OfferAsync(happened, request, (trigger, payload, given) => trigger.AskAsync(payload, given, cancellationToken));

    private async Task<IReadOnlyList<T>> OfferAsync<T>(
        object happened,
        RunRequest? request,
        Func<Trigger<EventTrigger.Parameters, EventTrigger.Payload>, EventTrigger.Payload, RunRequest, Task<T?>> offer
    )
        where T : class
    {
        _registry.CheckLoaded();
        EventDeclaration type = _catalog.Events.FirstOrDefault(declared => declared.Type == happened.GetType())
            ?? throw new ArgumentException(
                $"{happened.GetType()} is not an event of this host. Mark it [ApplicationEvent], and give its project's catalog to AddNodeSdk.",
                nameof(happened)
            );
        var payload = new EventTrigger.Payload(type.Name, type.Write(happened), _clock.GetUtcNow());
        var secrets = new SecretSet();
        secrets.Add(payload.Data, type.Schema);
        request = (request ?? RunRequest.Default) with { Secrets = secrets.ToArray() };
        T?[] answers = await Task.WhenAll(
            _registry
                .Triggers.OfType<Trigger<EventTrigger.Parameters, EventTrigger.Payload>>()
                .Where(trigger => trigger.Parameters.Event == type.Name)
                .Select(trigger => offer(trigger, payload, request))
        );
        return [.. answers.OfType<T>()];
    }
}
