using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace NodeSdk.Hosting.Tests.Harness;

/// <summary>An application with a host on a loopback port, which a test can stop and start again on the same data.</summary>
public abstract class HostTest : IAsyncLifetime, IDisposable
{
    private protected const string Key = "test-key";

    private WebApplication? _app;

    private protected TempFolder Folder { get; } = new();

    private protected Script Script { get; } = new();

    /// <summary>Set it before the start for a clock that stands still.</summary>
    private protected FakeTimeProvider? Clock { get; set; }

    private protected ConcurrentQueue<string> Log { get; } = new();

    private protected HttpClient Http { get; private set; } = null!;

    private protected Action<NodeSdkOptions> Options { get; set; } = _ => { };

    private protected Action<IServiceCollection> Services { get; set; } = _ => { };

    /// <summary>Replaces SQLite.</summary>
    private protected Action<IServiceCollection>? Store { get; init; }

    private protected Action<IEndpointConventionBuilder> Routes { get; set; } = _ => { };

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => Stop();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected T Service<T>()
        where T : notnull => _app!.Services.GetRequiredService<T>();

    private protected async Task Start()
    {
        await Stop();
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(System.Net.IPAddress.Loopback, 0));
        builder.Configuration.Sources.Add(
            new Microsoft.Extensions.Configuration.Memory.MemoryConfigurationSource { InitialData = [new("NODESDK_API_KEY", Key)] }
        );
        builder.Logging.AddProvider(new Recorder(Log)).AddFilter("Microsoft", LogLevel.Warning);
        builder
            .Services.AddRouting()
            .AddSingleton(Script)
            .AddSingleton(Clock ?? TimeProvider.System)
            .AddNodeSdk(options =>
            {
                (options.Catalog, options.DataFolder, options.GraphsFolder) = (
                    TestNodes.All,
                    Folder["data"],
                    Directory.CreateDirectory(Folder["graphs"]).FullName
                );
                options.DrainTimeout = TimeSpan.FromMilliseconds(50);
                Options(options);
            });
        Store?.Invoke(builder.Services);
        Services(builder.Services);
        _app = builder.Build();
        Routes(_app.MapNodeSdk());
        await _app.StartAsync();
        Http = new HttpClient { BaseAddress = new Uri(_app.Urls.Single()), DefaultRequestHeaders = { Authorization = new("Bearer", Key) } };
    }

    /// <summary>Starts the host with one active workflow, called w.</summary>
    private protected async Task Start(string graph)
    {
        await Start();
        await Http.Save("w", graph);
    }

    private protected async Task Stop()
    {
        if (_app is { } app)
        {
            _app = null;
            Http?.Dispose();
            await app.StopAsync();
            await app.DisposeAsync();
        }
    }

    private protected HttpClient Stranger() => new() { BaseAddress = Http.BaseAddress };

    /// <summary>All that the database holds: SQLite's files, or PostgreSQL's rows.</summary>
    private protected string Disk() =>
        Store is not null
            ? (string)
                Postgres.PostgresServer.Query(
                    Service<NodeSdk.Postgres.PostgresOptions>().ConnectionString,
                    "SELECT schema_to_xml('nodesdk', true, false, '')::text"
                )!
            : string.Concat(
                Directory
                    .GetFiles(Folder["data"], "nodesdk.db*")
                    .Select(path =>
                    {
                        using var reader = new StreamReader(
                            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite),
                            System.Text.Encoding.Latin1
                        );
                        return reader.ReadToEnd();
                    })
            );

    /// <summary>Has a scripted node wait, with its token, until the result is completed.</summary>
    private protected TaskCompletionSource Hold(string node)
    {
        var release = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Script.OnAsync(node, async context =>
        {
            await release.Task.WaitAsync(context.CancellationToken);
            return Passed.Of("released");
        });
        return release;
    }

    private sealed class Recorder(ConcurrentQueue<string> log) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => log.Enqueue($"{formatter(state, exception)} {exception}");

        public void Dispose() { }
    }
}
