using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using NodeSdk.Hosting.Tests.Postgres;
using NodeSdk.Postgres;

namespace NodeSdk.Hosting.Tests.Harness;

/// <summary>An application with a host on a loopback port, which a test can stop and start again on the same data.</summary>
public abstract class HostTest : IAsyncLifetime, IDisposable
{
    private protected const string Key = "test-key";

    private WebApplication? _app;

    private protected TempFolder Folder { get; } = new();

    private protected Script Script { get; } = new();

    /// <summary>The host's clock, which only the test advances. It is read at the start; null means the system's clock.</summary>
    private protected FakeTimeProvider? Clock { get; set; }

    private protected ConcurrentQueue<string> Log { get; } = new();

    private protected HttpClient Http { get; private set; } = null!;

    private protected Action<NodeSdkOptions> Options { get; set; } = _ => { };

    private protected Action<IServiceCollection> Services { get; set; } = _ => { };

    /// <summary>Registers a database in place of SQLite.</summary>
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

    /// <summary>Starts the host, or restarts it on the same data if it is running.</summary>
    private protected async Task Start()
    {
        await Stop();
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Configuration.Sources.Add(new MemoryConfigurationSource { InitialData = [new("NODESDK_API_KEY", Key)] });
        builder.Logging.AddProvider(new Recorder(Log)).AddFilter("Microsoft", LogLevel.Warning);
        builder
            .Services.AddRouting()
            .AddSingleton(Script)
            .AddSingleton(Clock ?? TimeProvider.System)
            .AddNodeSdk(options =>
            {
                options.Catalog = TestNodes.All;
                options.DataFolder = Folder["data"];
                options.GraphsFolder = Directory.CreateDirectory(Folder["graphs"]).FullName;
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

    /// <summary>Creates a client that does not send the API key.</summary>
    private protected HttpClient Stranger() => new() { BaseAddress = Http.BaseAddress };

    /// <summary>Reads all that the database holds, as text: SQLite's files, or PostgreSQL's rows.</summary>
    private protected string Disk()
    {
        if (Store is not null)
        {
            string database = Service<PostgresOptions>().ConnectionString;
            return (string)PostgresServer.Query(database, "SELECT schema_to_xml('nodesdk', true, false, '')::text")!;
        }

        string[] files = Directory.GetFiles(Folder["data"], "nodesdk.db*");
        Assert.NotEmpty(files);
        return string.Concat(files.Select(ReadWhileInUse));
    }

    /// <summary>Makes a scripted node wait until it is cancelled or the test completes the returned source.</summary>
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

    private static string ReadWhileInUse(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), Encoding.Latin1);
        return reader.ReadToEnd();
    }

    /// <summary>Adds each log message, with its exception, to a queue.</summary>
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
