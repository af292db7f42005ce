using System.Net;
using System.Text;

namespace NodeSdk.Hosting.Tests.Harness;

internal sealed record Answer(HttpStatusCode Status, string Text, HttpResponseMessage Response)
{
    public NodeValue Json => NodeValue.Parse(Text);

    public string Detail => Json["detail"].GetString();

    public NodeValue this[string name] => Json[name];

    public Answer Is(HttpStatusCode status)
    {
        Assert.True(Status == status, $"{Status}: {Text}");
        return this;
    }

    public override string ToString() => $"{Status}: {Text}";
}

/// <summary>Calls a host over HTTP. JSON may be written with single quotes.</summary>
internal static class Api
{
    public static async Task<Answer> Send(
        this HttpClient client,
        string method,
        string path,
        object? body = null,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path)
        {
            Content = body is null
                ? null
                : body as HttpContent
                    ?? new StringContent(
                        body is string text ? text.Replace('\'', '"') : body.ToString()!,
                        Encoding.UTF8,
                        "application/json"
                    ),
        };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        HttpResponseMessage response = await client.SendAsync(request);
        return new Answer(response.StatusCode, await response.Content.ReadAsStringAsync(), response);
    }

    public static Task<Answer> Post(this HttpClient client, string path, object? body = null, params (string, string)[] headers) =>
        client.Send("POST", path, body, headers);

    public static async Task<NodeValue> Get(this HttpClient client, string path) => (await client.Send("GET", path)).Is(OK).Json;

    public static Task<Answer> TrySave(this HttpClient client, string id, string graph, int? revision = null, string status = "active") =>
        client.Send(
            "PUT",
            $"/api/workflows/{id}",
            NodeValue.CreateObject(("graph", graph), ("status", status), ("revision", revision is { } number ? number : NodeValue.Null))
        );

    public static async Task Save(this HttpClient client, string id, string graph, int? revision = null) =>
        (await client.TrySave(id, graph, revision)).Is(revision is null ? Created : OK);

    public static async Task<string> Start(this HttpClient client, string id, string request = "{}") =>
        (await client.Post($"/api/workflows/{id}/run", request)).Is(Accepted)["runId"].GetString();

    /// <summary>Starts a run, and gives it once it has completed or failed.</summary>
    public static async Task<NodeValue> RunToEnd(this HttpClient client, string id, string request = "{}") =>
        await client.Reaches(await client.Start(id, request), "completed", "failed");

    public static Task<NodeValue> Reaches(this HttpClient client, string runId, params string[] statuses) =>
        Until(() => client.Get($"/api/runs/{runId}"), run => statuses.Contains(run["status"].GetString()));

    public static async Task<NodeValue[]> Runs(this HttpClient client, string query = "") =>
        [.. (await client.Get($"/api/runs?limit=500&{query}"))["runs"].GetArray().Reverse()];

    public static async Task<NodeValue[]> Completed(this HttpClient client, int count) =>
        await Until(() => client.Runs("status=completed"), runs => runs.Length >= count);

    /// <summary>The graph with an <c>x-host</c>.</summary>
    public static string Hosted(this string graph, string settings) => $"{{ \"x-host\": {{ {settings.Replace('\'', '"')} }},{graph[1..]}";

    public static string[] Texts(this NodeValue list, string member) => [.. list.GetArray().Select(item => item[member].GetString())];
}
