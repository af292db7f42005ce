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

/// <summary>Wolverine, in a host of its own, so that it starts and stops when the runs need it to, and an application may have another.</summary>
internal sealed class Messaging(PostgresOptions options, NodeSdkOptions host, TimeProvider clock, ILoggerFactory logs) : IDisposable
{
    private const string Schema = "nodesdk_messages";
    private const string Queued = "runs";

    /// <summary>Synchronous runs pass the queue.</summary>
    private const string AtOnce = "runs_at_once";

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    private readonly NpgsqlDataSource _source = options.CreateDataSource();
    private IHost? _wolverine;

    private IWolverineRuntime Runtime =>
        _wolverine?.Services.GetRequiredService<IWolverineRuntime>()
        ?? throw new WorkflowException(WorkflowFault.Unavailable, "The host is not running.");

    /// <summary>With no handler it only sends.</summary>
    public async Task StartAsync(Func<Ticket, Task>? handle)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory, EnvironmentName = Environments.Production }
        );
        builder.Logging.AddProvider(new WolverineLogs(logs));
        builder
            .Services.AddSingleton<IHostLifetime, NoSignals>()
            .AddWolverine(ExtensionDiscovery.ManualOnly, wolverine => Configure(wolverine, handle));
        _wolverine = builder.Build();
        await _wolverine.StartAsync();
    }

    /// <summary>Sends a run's ticket when the session's transaction is committed. It arrives when the run is due.</summary>
    public async ValueTask SendAsync(DbSession session, Ticket ticket, WorkflowRun run)
    {
        string queue = run.Status == WorkflowRunStatus.Running ? AtOnce : Queued;
        TimeSpan wait = (run.DueAt - clock.GetUtcNow()).GetValueOrDefault();
        TimeSpan delay = wait < options.LongestSchedule ? wait : options.LongestSchedule;
        var postgres = (PostgresSession)session;
        if (postgres.Outbox is null)
        {
            postgres.Outbox = new MessageContext(Runtime);
            await postgres.Outbox.EnlistInOutboxAsync(
                new DatabaseEnvelopeTransaction((IMessageDatabase)Runtime.Storage, postgres.Transaction)
            );
        }

        await postgres
            .Outbox.EndpointFor(new Uri($"postgresql://{queue}"))
            .SendAsync(ticket, delay > TimeSpan.Zero ? new DeliveryOptions { ScheduleDelay = delay } : null);
    }

    /// <summary>Takes no more messages, gives back those that it has not begun, and completes when the others are handled.</summary>
    public Task StopListeningAsync() =>
        Task.WhenAll(
            Runtime
                .Endpoints.ActiveListeners()
                .Where(listener => listener.Uri.Scheme == "postgresql")
                .Select(listener => listener.StopAndDrainAsync().AsTask())
        );

    public Task StopAsync() => _wolverine?.StopAsync() ?? Task.CompletedTask;

    public void Dispose()
    {
        _wolverine?.Dispose();
        _source.Dispose();
    }

    private void Configure(WolverineOptions wolverine, Func<Ticket, Task>? handle)
    {
        (wolverine.ServiceName, wolverine.ApplicationAssembly, wolverine.CodeGeneration.TypeLoadMode) = (
            "nodesdk",
            typeof(Messaging).Assembly,
            TypeLoadMode.Static
        );
        wolverine.Discovery.DisableConventionalDiscovery();
        wolverine.AutoBuildMessageStorageOnStartup = AutoCreate.CreateOrUpdate;
        wolverine
            .PersistMessagesWithPostgresql(_source, Schema)
            .EnableMessageTransport(transport => transport.TransportSchemaName(Schema).EnableQueueNotifications().AutoProvision());

        DurabilitySettings durability = wolverine.Durability;
        (durability.StaleNodeTimeout, durability.DrainTimeout) = (options.TakeoverAfter, host.DrainTimeout + TimeSpan.FromSeconds(5));
        durability.HealthCheckPollingTime =
            durability.NodeReassignmentPollingTime =
            durability.FirstNodeReassignmentExecution =
            durability.ScheduledJobPollingTime =
                options.TakeoverAfter / 10;
        durability.ScheduledJobFirstExecution = Poll;

        // A commit whose answer was lost leaves a message that its sender does not know of.
        durability.OutboxStaleTime = options.TakeoverAfter;

        // The handler waits out a failing database by itself, so what throws is a fault, and ends as a dead letter.
        wolverine.AddMessageHandler(new Handler(handle ?? (_ => throw new InvalidOperationException("This process only sends."))));
        wolverine
            .OnAnyException()
            .ScheduleRetry(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(10), TimeSpan.FromMinutes(1))
            .Then.MoveToErrorQueue();
        foreach ((string queue, int workers) in new[] { (Queued, host.Workers), (AtOnce, host.MaxQueuedRuns + host.Workers) })
        {
            wolverine.Publish(rule => rule.Message<Ticket>().ToPostgresqlQueue(queue).UseDurableOutbox());

            // A full batch is followed by the next only after a pause, so a worker needs some in hand.
            int batch = Math.Clamp(workers * 2, 20, 200);
            var limits = new BufferingLimits(workers + (batch * 6), workers + (batch * 4));

            // Any server may be chosen to recover a dead one's messages, and can do so only into a listener of its own. So one that is no worker listens too, and takes nothing.
            _ = handle is null
                ? null
                : wolverine
                    .ListenToPostgresqlQueue(queue)
                    .PollingInterval(Poll)
                    .MaximumMessagesToReceive(options.IsWorker ? batch : 0)
                    .MaximumParallelMessages(workers)
                    .UseDurableInbox(limits);
        }
    }

    /// <summary>Being written out, it needs no compiler at run time.</summary>
    private sealed class Handler(Func<Ticket, Task> handle) : MessageHandler<Ticket>
    {
        protected override Task HandleAsync(Ticket message, MessageContext context, CancellationToken cancellation) => handle(message);
    }

    /// <summary>The application's own host answers Ctrl+C.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
