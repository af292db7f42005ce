using System.Globalization;
using NodeSdk.Checking;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AspNetCore.Api;

/// <summary>One request to the API, with the ways to read it. What is wrong with it is thrown.</summary>
internal sealed class ApiCall(HttpContext http, string[] queryNames)
{
    /// <summary>A misspelt filter must not pass as no filter. A name that starts with an underscore is only there to defeat a cache.</summary>
    public HttpContext Http { get; } =
        http.Request.Query.Keys.Except(queryNames, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => !name.StartsWith('_'))
            is { } unknown
            ? throw new BadHttpRequestException(
                $"This route has no query parameter {Wording.Quote(unknown)}.{NearestName.SuggestOrList(unknown, queryNames, "It has")}"
            )
            : http;

    /// <summary>The workflow that the route names.</summary>
    public Workflow Workflow => Get<WorkflowRegistry>()[Route("id")];

    private GraphLimits Limits => Get<NodeSdkOptions>().Graphs.Limits;

    public T Get<T>()
        where T : notnull => Http.RequestServices.GetRequiredService<T>();

    public string Route(string name) => (string)Http.Request.RouteValues[name]!;

    public string? Query(string name) => Http.Request.Query[name].ToString() is { Length: > 0 } value ? value : null;

    public bool Flag(string name) =>
        Query(name) is { } text
        && (
            bool.TryParse(text, out bool flag)
                ? flag
                : throw new BadHttpRequestException($"'{name}' must be true or false, not {Wording.Quote(text)}.")
        );

    public long? Number(string name, long most) =>
        (Http.Request.RouteValues[name] as string ?? Query(name)) is not { } text ? null
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number) && number >= 1 && number <= most ? number
        : throw new BadHttpRequestException($"'{name}' must be an integer from 1 to {most}, not {Wording.Quote(text)}.");

    /// <summary>A body that is a graph, or holds one.</summary>
    public async Task<JsonFile> ReadGraphAsync() =>
        JsonFile.Parse(await RequestBodies.ReadAsync(Http.Request, Limits.MaxGraphBytes, Limits.GraphTooLarge), "request", Limits);

    /// <summary>Reads a JSON object with no other keys than those given. An empty body has none.</summary>
    public async Task<T> ReadAsync<T>(string[] keys, Func<KeyedObject, Problems, T> read)
    {
        byte[] bytes = await RequestBodies.ReadAsync(Http.Request, Limits.MaxInputBytes, Limits.InputTooLarge);
        return Read(
            JsonFile.Parse(bytes.Length == 0 ? "{}"u8.ToArray() : bytes, "request", Limits with { MaxGraphBytes = Limits.MaxInputBytes }),
            keys,
            read
        );
    }

    public static T Read<T>(JsonFile body, string[] keys, Func<KeyedObject, Problems, T> read)
    {
        Problems problems = body.StartProblems();
        T value = read(new KeyedObject(body.Root, "the request", keys, problems), problems);
        return problems.HasErrors ? throw new GraphException(problems.Locate()) : value;
    }
}
