namespace NodeSdk.AspNetCore.Api;

/// <summary>One route of the API. Both the endpoint and its part of the OpenAPI document are made from this.</summary>
internal sealed record Operation(string Method, string Path, Access Access, string Summary, Func<ApiCall, Task<IResult>> HandleAsync)
{
    public Operation(string method, string path, Access access, string summary, Func<ApiCall, IResult> handle)
        : this(method, path, access, summary, call => Task.FromResult(handle(call))) { }

    /// <summary>The query parameters that the route accepts. A request with any other is refused.</summary>
    public string[] QueryNames { get; init; } = [];

    /// <summary>The name in <c>schemas.json</c> of the request body's schema, or null if the request has no body.</summary>
    public string? RequestSchema { get; init; }

    /// <summary>The name in <c>schemas.json</c> of the response body's schema, or null if the response is 204 No Content.</summary>
    public string? ResponseSchema { get; init; }

    /// <summary>A status besides 200 that a successful response may have.</summary>
    public int? OtherSuccessStatus { get; init; }

    /// <summary>Whether requests bypass the middleware of extensions, so that a faulty extension cannot block the route.</summary>
    public bool SkipsMiddleware { get; init; }
}
