using System.Diagnostics;
using System.Net;
using System.Text.Json.Serialization;
using Benchmarks;
using Benchmarks.Work;
using Microsoft.Data.Sqlite;

const int Connections = 32;
const int RequestsPerConnection = 500;
const int RunsPerConnection = 100;
const int Commits = 500;

// The temporary folder may be in memory, where a commit costs nothing.
DirectoryInfo data = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, $"data-{Guid.NewGuid():N}"));
string graphs = data.CreateSubdirectory("graphs").FullName;
WriteGraphs(graphs);

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
builder.Logging.SetMinimumLevel(LogLevel.Warning);
builder.WebHost.UseUrls("http://127.0.0.1:0");
builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Insert(0, SaleJson.Default));
builder.Services.AddNodeSdk(options =>
{
    options.Catalog = BenchmarkNodes.All;
    options.DataFolder = data.FullName;
    options.GraphsFolder = graphs;
});
await using (WebApplication app = builder.Build())
{
    app.MapNodeSdk();
    app.MapPost("/bare", (Sale sale) =>
    {
        decimal net = Quoting.Discount(sale.Price, 8);
        return new Priced(net, Quoting.Tax(net, sale.Country));
    });
    await app.StartAsync();

    var address = new Uri(app.Urls.Single());
    using var client = new HttpClient { BaseAddress = address };
    if (await PostAsync(client, "/bare") != await PostAsync(client, "/webhooks/now"))
    {
        throw new InvalidOperationException("The contenders disagree.");
    }

    var load = new Load(address.Port);
    Contest.Report(
        "A request",
        [("Bare endpoint", TimeRequests(load, "/bare")), ("Synchronous webhook", TimeRequests(load, "/webhooks/now"))]
    );

    using SqliteConnection plain = OpenDatabase("plain.db");
    using SqliteConnection hosted = OpenDatabase("nodesdk.db");
    Execute(plain, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE rows (text TEXT)");
    Contest.Report(
        "On disk",
        [
            ("SQLite commit", TimeCommits(plain)),
            ("Queued run", TimeRuns(load, "queued", hosted)),
            ("Queued run with history", TimeRuns(load, "kept", hosted)),
        ],
        rounds: 9
    );
    await app.StopAsync();
}

data.Delete(recursive: true);

SqliteConnection OpenDatabase(string name)
{
    var connection = new SqliteConnection($"Data Source={Path.Combine(data.FullName, name)};Pooling=false");
    connection.Open();
    return connection;
}

// Writes one graph three times: as a synchronous webhook, as a queued one, and as a queued one that keeps its history.
static void WriteGraphs(string folder)
{
    string synchronous = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "graphs", "now.graph.json"));
    string queued = synchronous.Replace("\"now\", \"synchronous\": true", "\"queued\"");
    string withHistory = queued.Replace("queued", "kept").Replace("\"history\": false", "");
    File.WriteAllText(Path.Combine(folder, "now.graph.json"), synchronous);
    File.WriteAllText(Path.Combine(folder, "queued.graph.json"), queued);
    File.WriteAllText(Path.Combine(folder, "kept.graph.json"), withHistory);
}

static async Task<string> PostAsync(HttpClient client, string path)
{
    using HttpResponseMessage response = await client.PostAsync(path, new StringContent(Load.Body, null, "application/json"));
    response.EnsureSuccessStatusCode();
    return await response.Content.ReadAsStringAsync();
}

static object? Execute(SqliteConnection connection, string sql)
{
    using var command = new SqliteCommand(sql, connection);
    return command.ExecuteScalar();
}

// Makes a contender that does a batch of operations, and returns the nanoseconds for each.
static Func<double> TimeBatch(int count, Action batch) =>
    () =>
    {
        long began = Stopwatch.GetTimestamp();
        batch();
        return Stopwatch.GetElapsedTime(began).TotalNanoseconds / count;
    };

static Func<double> TimeRequests(Load load, string path) =>
    TimeBatch(Connections * RequestsPerConnection, () => load.Send(path, Connections, RequestsPerConnection, HttpStatusCode.OK));

static Func<double> TimeCommits(SqliteConnection connection)
{
    return TimeBatch(Commits, InsertRows);

    void InsertRows()
    {
        for (int i = 0; i < Commits; i++)
        {
            Execute(connection, $"INSERT INTO rows VALUES ('{Load.Body}')");
        }
    }
}

// The time is from the first request until the last run has completed, which is when the journal is empty.
static Func<double> TimeRuns(Load load, string path, SqliteConnection database)
{
    return TimeBatch(Connections * RunsPerConnection, SendAndWait);

    void SendAndWait()
    {
        load.Send($"/webhooks/{path}", Connections, RunsPerConnection, HttpStatusCode.Accepted);
        while (Execute(database, "SELECT 1 FROM journal LIMIT 1") is not null)
        {
            Thread.Sleep(2);
        }
    }
}

/// <summary>The request of the bare endpoint.</summary>
internal sealed record Sale(decimal Price, string Country);

/// <summary>The response of the bare endpoint.</summary>
internal sealed record Priced(decimal Net, decimal Tax);

/// <summary>Reads and writes the JSON of the bare endpoint.</summary>
[JsonSerializable(typeof(Sale))]
[JsonSerializable(typeof(Priced))]
internal sealed partial class SaleJson : JsonSerializerContext;
