namespace NodeSdk.AspNetCore.Api;

/// <summary>One route of the API. Both the endpoint and its part of the OpenAPI document are made from this.</summary>
internal sealed record Operation(string Method, string Path, Access Access, string Summary, Func<ApiCall, Task<IResult>> Handle)
{
    public Operation(string method, string path, Access access, string summary, Func<ApiCall, IResult> handle)
        : this(method, path, access, summary, call => Task.FromResult(handle(call))) { }

    public string[] Query { get; init; } = [];

    /// <summary>The name of its body's schema.</summary>
    public string? Takes { get; init; }

    /// <summary>The name of its answer's schema; null for no content.</summary>
    public string? Gives { get; init; }

    /// <summary>Another status that it succeeds with.</summary>
    public int? AlsoAnswers { get; init; }

    /// <summary>Whether it must answer whatever an extension's middleware does.</summary>
    public bool SkipsMiddleware { get; init; }
}

internal static class Operations
{
    public static Operation[] All { get; } =
    [
        .. CatalogApi.Operations,
        .. WorkflowApi.Operations,
        .. ImportApi.Operations,
        .. ModelApi.Operations,
        .. RunApi.Operations,
        .. TriggerApi.Operations,
        .. VariableApi.Operations,
        .. ExtensionApi.Operations,
    ];
}
