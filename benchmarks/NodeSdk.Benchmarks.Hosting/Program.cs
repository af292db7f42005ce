using System.Diagnostics;
using System.Net;
using System.Text.Json.Serialization;
using Benchmarks;
using Benchmarks.Work;
using Microsoft.Data.Sqlite;

const int Connections = 32;

// The temporary folder may be in memory, where a commit costs nothing.
DirectoryInfo data = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, $"data-{Guid.NewGuid():N}"));
string graphs = data.CreateSubdirectory("graphs").FullName,
    graph = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "graphs", "now.graph.json"));
string queued = graph.Replace("\"now\", \"synchronous\": true", "\"queued\"");
File.WriteAllText(Path.Combine(graphs, "now.graph.json"), graph);
File.WriteAllText(Path.Combine(graphs, "queued.graph.json"), queued);
File.WriteAllText(Path.Combine(graphs, "kept.graph.json"), queued.Replace("queued", "kept").Replace("\"history\": false", ""));

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
builder.Logging.SetMinimumLevel(LogLevel.Warning);
builder.WebHost.UseUrls("http://127.0.0.1:0");
builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Insert(0, SaleJson.Default));
builder.Services.AddNodeSdk(options =>
    (options.Catalog, options.DataFolder, options.GraphsFolder) = (BenchmarkNodes.All, data.FullName, graphs)
);
await using (WebApplication app = builder.Build())
{
    app.MapNodeSdk();
    app.MapPost("/bare", (Sale sale) =>
        Quoting.Discount(sale.Price, 8) is var net ? new Priced(net, Quoting.Tax(net, sale.Country)) : null
    );
    await app.StartAsync();
    var load = new Load(new Uri(app.Urls.Single()).Port);
    using var client = new HttpClient { BaseAddress = new Uri(app.Urls.Single()) };
    if (await AnswerAsync(client, "/bare") != await AnswerAsync(client, "/webhooks/now"))
    {
        throw new InvalidOperationException("The contenders disagree.");
    }

    Contest.Report("A request", [("Bare endpoint", Requests(load, "/bare")), ("Synchronous webhook", Requests(load, "/webhooks/now"))]);
    using SqliteConnection plain = Open("plain.db"),
        hosted = Open("nodesdk.db");
    Run(plain, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE rows (text TEXT)");
    Contest.Report(
        "On disk",
        [
            ("SQLite commit", Commits(plain)),
            ("Queued run", Runs(load, "queued", hosted)),
            ("Queued run with history", Runs(load, "kept", hosted)),
        ],
        rounds: 9
    );
    await app.StopAsync();
}

data.Delete(recursive: true);

SqliteConnection Open(string name)
{
    var connection = new SqliteConnection($"Data Source={Path.Combine(data.FullName, name)};Pooling=false");
    connection.Open();
    return connection;
}

static async Task<string> AnswerAsync(HttpClient client, string path) =>
    await (await client.PostAsync(path, new StringContent(Load.Body, null, "application/json")))
        .EnsureSuccessStatusCode()
        .Content.ReadAsStringAsync();

static object? Run(SqliteConnection connection, string sql)
{
    using var command = new SqliteCommand(sql, connection);
    return command.ExecuteScalar();
}

static Func<double> Each(int count, Action all) =>
    () =>
    {
        long began = Stopwatch.GetTimestamp();
        all();
        return Stopwatch.GetElapsedTime(began).TotalNanoseconds / count;
    };

static Func<double> Requests(Load load, string path) => Each(Connections * 500, () => load.Send(path, Connections, 500, HttpStatusCode.OK));

static Func<double> Commits(SqliteConnection connection) =>
    Each(500, () => Enumerable.Range(0, 500).ToList().ForEach(_ => Run(connection, $"INSERT INTO rows VALUES ('{Load.Body}')")));

// From the first request until the last run has completed.
static Func<double> Runs(Load load, string path, SqliteConnection database) => Each(Connections * 100, () =>
    {
        load.Send($"/webhooks/{path}", Connections, 100, HttpStatusCode.Accepted);
        while (Run(database, "SELECT 1 FROM journal LIMIT 1") is not null)
        {
            Thread.Sleep(2);
        }
    });

internal sealed record Sale(decimal Price, string Country);

internal sealed record Priced(decimal Net, decimal Tax);

[JsonSerializable(typeof(Sale))]
[JsonSerializable(typeof(Priced))]
internal sealed partial class SaleJson : JsonSerializerContext;
