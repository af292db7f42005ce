using Microsoft.AspNetCore.Http;

namespace NodeSdk.Hosting.Extensions;

/// <summary>An extension's middleware, with the paths that it sees. A lower priority comes first.</summary>
internal sealed record ExtensionMiddleware(string PathPattern, Func<HttpContext, RequestDelegate, Task> Invoke, int Priority);
