using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing.Template;

namespace NodeSdk.Hosting.Extensions;

/// <summary>A route that an extension answers under <c>/api/ext/{id}/</c>.</summary>
internal sealed record ExtensionRoute(string Method, TemplateMatcher Path, RequestDelegate Handler, bool IsPublic);
