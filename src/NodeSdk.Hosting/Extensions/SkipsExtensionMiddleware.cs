namespace NodeSdk.Hosting.Extensions;

/// <summary>
/// Marks an endpoint that no extension's middleware sees, so that an extension which breaks every request can still be found and disabled.
/// </summary>
internal sealed record SkipsExtensionMiddleware(string Method);
