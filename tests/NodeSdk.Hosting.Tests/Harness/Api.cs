using System.Net;
using System.Text;

namespace NodeSdk.Hosting.Tests.Harness;

/// <summary>An HTTP response whose body has been read.</summary>
internal sealed record Answer(HttpStatusCode Status, string Text, HttpResponseMessage Response)
{
    public NodeValue Json => NodeValue.Parse(Text);

    public string Detail => Json["detail"].GetString();

    public NodeValue this[string name] => Json[name];

    /// <summary>Asserts the status, and returns this response for further checks.</summary>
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
        using var request = new HttpRequestMessage(new HttpMethod(method), path) { Content = ToContent(body) };
        foreach ((string name, string value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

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

    /// <summary>Starts a run, and returns its id.</summary>
    public static async Task<string> Start(this HttpClient client, string id, string request = "{}") =>
        (await client.Post($"/api/workflows/{id}/run", request)).Is(Accepted)["runId"].GetString();

    /// <summary>Starts a run, and returns it once it has completed or failed.</summary>
    public static async Task<NodeValue> RunToEnd(this HttpClient client, string id, string request = "{}") =>
        await client.Reaches(await client.Start(id, request), "completed", "failed");

    /// <summary>Waits until the run has one of the statuses, and returns it.</summary>
    public static Task<NodeValue> Reaches(this HttpClient client, string runId, params string[] statuses) =>
        Until(() => client.Get($"/api/runs/{runId}"), run => statuses.Contains(run["status"].GetString()));

    /// <summary>Lists the runs that match the query, oldest first.</summary>
    public static async Task<NodeValue[]> Runs(this HttpClient client, string query = "") =>
        [.. (await client.Get($"/api/runs?limit=500&{query}"))["runs"].GetArray().Reverse()];

    /// <summary>Lists the nodes that a run's history records as completed, in its order.</summary>
    public static async Task<string[]> CompletedNodes(this HttpClient client, string runId)
    {
        NodeValue history = await client.Get($"/api/runs/{runId}/history");
        return [.. history["nodes"].GetArray().Where(call => call["status"] == "completed").Select(call => call["node"].GetString())];
    }

    /// <summary>Waits until at least so many runs have completed, and returns them, oldest first.</summary>
    public static async Task<NodeValue[]> Completed(this HttpClient client, int count) =>
        await Until(() => client.Runs("status=completed"), runs => runs.Length >= count);

    /// <summary>Adds an <c>x-host</c> section with these settings to the text of a graph.</summary>
    public static string Hosted(this string graph, string settings) => $"{{ \"x-host\": {{ {settings.Replace('\'', '"')} }},{graph[1..]}";

    /// <summary>Reads one string member from each object of an array.</summary>
    public static string[] Texts(this NodeValue list, string member) => [.. list.GetArray().Select(item => item[member].GetString())];

    private static HttpContent? ToContent(object? body) =>
        body switch
        {
            null => null,
            HttpContent content => content,
            string text => new StringContent(text.Replace('\'', '"'), Encoding.UTF8, "application/json"),
            _ => new StringContent(body.ToString()!, Encoding.UTF8, "application/json"),
        };
}
