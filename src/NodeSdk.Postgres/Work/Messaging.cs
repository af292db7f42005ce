using JasperFx;
using JasperFx.CodeGeneration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Wolverine;
using Wolverine.ErrorHandling;
using Wolverine.Postgresql;
using Wolverine.RDBMS;
using Wolverine.Runtime;
using Wolverine.Runtime.Handlers;
using Wolverine.Transports;

namespace NodeSdk.Postgres;

/// <summary>
/// Sends and receives tickets through Wolverine. Wolverine gets an <see cref="IHost"/> of its own, so that it starts and stops when the
/// runs need it to, and so that the application may use another Wolverine.
/// </summary>
internal sealed class Messaging(PostgresOptions options, NodeSdkOptions hostOptions, TimeProvider clock, ILoggerFactory logs) : IDisposable
{
    private const string Schema = "nodesdk_messages";
    private const string MainQueue = "runs";

    /// <summary>The queue of synchronous runs, which do not wait behind the others.</summary>
    private const string SynchronousQueue = "runs_at_once";

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    private readonly NpgsqlDataSource _source = options.CreateDataSource();
    private IHost? _wolverine;

    private IWolverineRuntime Runtime =>
        _wolverine?.Services.GetRequiredService<IWolverineRuntime>()
        ?? throw new WorkflowException(WorkflowFault.Unavailable, "The host is not running.");

    /// <summary>Starts Wolverine. If <paramref name="handle"/> is null, this process only sends tickets.</summary>
    public async Task StartAsync(Func<Ticket, Task>? handle)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory, EnvironmentName = Environments.Production }
        );
        builder.Logging.AddProvider(new WolverineLogs(logs));
        builder.Services.AddSingleton<IHostLifetime, PassiveLifetime>();
        builder.Services.AddWolverine(ExtensionDiscovery.ManualOnly, wolverine => Configure(wolverine, handle));
        _wolverine = builder.Build();
        await _wolverine.StartAsync();
    }

    /// <summary>Sends a run's ticket when the session's transaction is committed. It arrives when the run is due.</summary>
    public async ValueTask SendAsync(DbSession session, Ticket ticket, WorkflowRun run)
    {
        string queue = run.Status == WorkflowRunStatus.Running ? SynchronousQueue : MainQueue;
        TimeSpan untilDue = (run.DueAt - clock.GetUtcNow()).GetValueOrDefault();
        TimeSpan delay = untilDue < options.MaxScheduleDelay ? untilDue : options.MaxScheduleDelay;
        DeliveryOptions? delivery = delay > TimeSpan.Zero ? new DeliveryOptions { ScheduleDelay = delay } : null;
        MessageContext outbox = await GetOutboxAsync((PostgresSession)session);
        await outbox.EndpointFor(new Uri($"postgresql://{queue}")).SendAsync(ticket, delivery);
    }

    /// <summary>Takes no more messages, gives back those that it has not begun, and completes when the others are handled.</summary>
    public Task StopListeningAsync()
    {
        var listeners = Runtime.Endpoints.ActiveListeners().Where(listener => listener.Uri.Scheme == "postgresql");
        return Task.WhenAll(listeners.Select(listener => listener.StopAndDrainAsync().AsTask()));
    }

    public Task StopAsync() => _wolverine?.StopAsync() ?? Task.CompletedTask;

    public void Dispose()
    {
        _wolverine?.Dispose();
        _source.Dispose();
    }

    /// <summary>Returns the session's outbox, which is created and enlisted in its transaction at the first use.</summary>
    private async ValueTask<MessageContext> GetOutboxAsync(PostgresSession session)
    {
        if (session.Outbox is null)
        {
            session.Outbox = new MessageContext(Runtime);
            await session.Outbox.EnlistInOutboxAsync(
                new DatabaseEnvelopeTransaction((IMessageDatabase)Runtime.Storage, session.Transaction)
            );
        }

        return session.Outbox;
    }

    private void Configure(WolverineOptions wolverine, Func<Ticket, Task>? handle)
    {
        wolverine.ServiceName = "nodesdk";
        wolverine.ApplicationAssembly = typeof(Messaging).Assembly;
        wolverine.CodeGeneration.TypeLoadMode = TypeLoadMode.Static;
        wolverine.Discovery.DisableConventionalDiscovery();
        wolverine.AutoBuildMessageStorageOnStartup = AutoCreate.CreateOrUpdate;
        wolverine
            .PersistMessagesWithPostgresql(_source, Schema)
            .EnableMessageTransport(transport => transport.TransportSchemaName(Schema).EnableQueueNotifications().AutoProvision());
        ConfigureDurability(wolverine.Durability);

        // The handler waits out a failing database by itself, so what it throws is a fault, and ends as a dead letter.
        wolverine.AddMessageHandler(new Handler(handle));
        wolverine
            .OnAnyException()
            .ScheduleRetry(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(10), TimeSpan.FromMinutes(1))
            .Then.MoveToErrorQueue();

        bool listens = handle is not null;
        ConfigureQueue(wolverine, MainQueue, hostOptions.Workers, listens);
        ConfigureQueue(wolverine, SynchronousQueue, hostOptions.MaxQueuedRuns + hostOptions.Workers, listens);
    }

    private void ConfigureDurability(DurabilitySettings durability)
    {
        durability.StaleNodeTimeout = options.TakeoverAfter;
        durability.DrainTimeout = hostOptions.DrainTimeout + TimeSpan.FromSeconds(5);

        TimeSpan checkInterval = options.TakeoverAfter / 10;
        durability.ScheduledJobPollingTime = checkInterval;
        durability.FirstNodeReassignmentExecution = checkInterval;
        durability.NodeReassignmentPollingTime = checkInterval;
        durability.HealthCheckPollingTime = checkInterval;
        durability.ScheduledJobFirstExecution = PollInterval;

        // A commit whose answer was lost leaves a message in the outbox that its sender does not know of.
        durability.OutboxStaleTime = options.TakeoverAfter;
    }

    private void ConfigureQueue(WolverineOptions wolverine, string queue, int workers, bool listens)
    {
        wolverine.Publish(rule => rule.Message<Ticket>().ToPostgresqlQueue(queue).UseDurableOutbox());
        if (!listens)
        {
            return;
        }

        // Wolverine pauses after each batch, even a full one, so the workers need some messages in hand.
        int batchSize = Math.Clamp(workers * 2, 20, 200);
        var limits = new BufferingLimits(workers + (batchSize * 6), workers + (batchSize * 4));

        // Any server may be chosen to recover a dead one's messages, and can do so only into a listener of its own. So a server that is
        // not a worker listens too, and takes nothing.
        wolverine
            .ListenToPostgresqlQueue(queue)
            .PollingInterval(PollInterval)
            .MaximumMessagesToReceive(options.IsWorker ? batchSize : 0)
            .MaximumParallelMessages(workers)
            .UseDurableInbox(limits);
    }

    /// <summary>Passes tickets on. Wolverine would otherwise generate this class, and need a compiler at run time.</summary>
    private sealed class Handler(Func<Ticket, Task>? handle) : MessageHandler<Ticket>
    {
        protected override Task HandleAsync(Ticket message, MessageContext context, CancellationToken cancellation) =>
            handle?.Invoke(message) ?? throw new InvalidOperationException("This process only sends.");
    }

    /// <summary>A lifetime that ignores Ctrl+C, which is for the application to handle.</summary>
    private sealed class PassiveLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
