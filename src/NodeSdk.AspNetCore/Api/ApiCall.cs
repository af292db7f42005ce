using System.Globalization;
using NodeSdk.Checking;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AspNetCore.Api;

/// <summary>
/// Reads the route, query and body of one request to the API. Its members throw when the request is wrong, and
/// <see cref="Responses.WithProblemDetails"/> turns the exception into a problem response.
/// </summary>
internal sealed class ApiCall
{
    public ApiCall(HttpContext http, string[] queryNames)
    {
        RefuseUnknownQuery(http.Request.Query, queryNames);
        Http = http;
    }

    public HttpContext Http { get; }

    /// <summary>The workflow that the route's <c>{id}</c> names.</summary>
    public Workflow Workflow => Service<WorkflowRegistry>()[Route("id")];

    /// <summary>The node types that the host has now.</summary>
    public NodeCatalog Nodes => Service<HostCatalog>().Nodes;

    public GraphLimits Limits => Service<NodeSdkOptions>().Graphs.Limits;

    public T Service<T>()
        where T : notnull => Http.RequestServices.GetRequiredService<T>();

    public string Route(string name) => (string)Http.Request.RouteValues[name]!;

    /// <summary>Reads a query parameter. The result is null if it is absent or empty.</summary>
    public string? Query(string name) => Http.Request.Query[name].ToString() is { Length: > 0 } value ? value : null;

    /// <summary>Reads a query parameter as a Boolean, which is false if the parameter is absent.</summary>
    public bool Flag(string name)
    {
        if (Query(name) is not { } text)
        {
            return false;
        }

        if (!bool.TryParse(text, out bool flag))
        {
            throw new BadHttpRequestException($"'{name}' must be true or false, not {Wording.Quote(text)}.");
        }

        return flag;
    }

    /// <summary>
    /// Reads an integer from 1 to <paramref name="max"/> from the route or the query. The result is null if it is absent.
    /// </summary>
    public long? Number(string name, long max)
    {
        string? text = Http.Request.RouteValues[name] as string ?? Query(name);
        if (text is null)
        {
            return null;
        }

        if (!long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number) || number < 1 || number > max)
        {
            throw new BadHttpRequestException($"'{name}' must be an integer from 1 to {max}, not {Wording.Quote(text)}.");
        }

        return number;
    }

    /// <summary>Parses a body that is a graph or holds one, and so may be as large as a graph.</summary>
    public async Task<JsonFile> ReadGraphBodyAsync()
    {
        byte[] bytes = await RequestBodies.ReadAsync(Http.Request, Limits.MaxGraphBytes, Limits.GraphTooLarge);
        return JsonFile.Parse(bytes, "request", Limits);
    }

    /// <summary>Reads a body that is a JSON object with no keys but <paramref name="keys"/>. An empty body counts as <c>{}</c>.</summary>
    public async Task<T> ReadBodyAsync<T>(string[] keys, Func<KeyedObject, Problems, T> read)
    {
        byte[] bytes = await RequestBodies.ReadAsync(Http.Request, Limits.MaxInputBytes, Limits.InputTooLarge);
        if (bytes.Length == 0)
        {
            bytes = "{}"u8.ToArray();
        }

        JsonFile body = JsonFile.Parse(bytes, "request", Limits with { MaxGraphBytes = Limits.MaxInputBytes });
        return ReadObject(body, keys, read);
    }

    /// <summary>Reads a parsed body as an object with no keys but <paramref name="keys"/>, and throws all its problems together.</summary>
    public static T ReadObject<T>(JsonFile body, string[] keys, Func<KeyedObject, Problems, T> read)
    {
        Problems problems = body.StartProblems();
        T value = read(new KeyedObject(body.Root, "the request", keys, problems), problems);
        if (problems.HasErrors)
        {
            throw new GraphException(problems.Locate());
        }

        return value;
    }

    /// <summary>
    /// Refuses a query parameter that the route does not have, so that a misspelt filter is not taken for no filter. Names that start
    /// with an underscore are ignored: clients add those to defeat caches.
    /// </summary>
    private static void RefuseUnknownQuery(IQueryCollection query, string[] known)
    {
        string? unknown = query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => !name.StartsWith('_'));
        if (unknown is not null)
        {
            string suggestion = NearestName.SuggestOrList(unknown, known, "It has");
            throw new BadHttpRequestException($"This route has no query parameter {Wording.Quote(unknown)}.{suggestion}");
        }
    }
}
