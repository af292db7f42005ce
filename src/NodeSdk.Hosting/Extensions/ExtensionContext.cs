using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting;

/// <summary>Collects an extension's contributions while it loads. After that its methods throw.</summary>
public sealed class ExtensionContext
{
    private readonly LoadedExtension _extension;
    private Contributions? _contributions = new();

    internal ExtensionContext(LoadedExtension extension) => _extension = extension;

    /// <summary>The extension's own services, and those that the host provides to it.</summary>
    public IServiceProvider Services => _extension.Services;

    private Contributions OpenContributions =>
        _contributions ?? throw new InvalidOperationException("An extension can contribute only while its LoadAsync runs.");

    /// <summary>Answers requests under <c>/api/ext/{id}/</c>.</summary>
    /// <param name="method">The HTTP method.</param>
    /// <param name="pattern">The rest of the path, such as <c>items/{name}</c>.</param>
    /// <param name="handler">The handler. The request's services are a scope of the extension's.</param>
    /// <param name="isPublic">Whether anyone may call it. Otherwise GET needs view access, and other methods need run access.</param>
    public void MapRoute(string method, string pattern, RequestDelegate handler, bool isPublic = false)
    {
        RouteTemplate route = TemplateParser.Parse(pattern);
        var defaults = new RouteValueDictionary(
            route
                .Parameters.Where(parameter => parameter.DefaultValue is not null)
                .Select(parameter => KeyValuePair.Create(parameter.Name!, parameter.DefaultValue))
        );

        Contributions contributions = OpenContributions;
        if (route.Parameters.Any(parameter => parameter.InlineConstraints.Any()))
        {
            throw new ArgumentException(
                $"The route {Wording.Quote(pattern)} has a constraint, which would not be checked. Check the value in the handler."
            );
        }

        contributions.Routes.Add(new ExtensionRoute(method.ToUpperInvariant(), new TemplateMatcher(route, defaults), handler, isPublic));
    }

    /// <summary>Adds middleware that sees the application's requests before they are authenticated.</summary>
    /// <param name="pathPattern">The paths, where <c>*</c> stands for any text, such as <c>/webhooks/*</c>.</param>
    /// <param name="middleware">Receives the request and the rest of the pipeline.</param>
    /// <param name="priority">Its place among all middleware. A lower number comes first.</param>
    public void UseMiddleware(string pathPattern, Func<HttpContext, RequestDelegate, Task> middleware, int priority = 100)
    {
        Contributions contributions = OpenContributions;
        if (pathPattern is not ['/' or '*', ..])
        {
            throw new ArgumentException($"The path pattern {Wording.Quote(pathPattern)} must start with / or *.");
        }

        contributions.Middleware.Add(new ExtensionMiddleware(pathPattern, middleware, priority));
    }

    /// <summary>
    /// Offers a service that others find through <see cref="ExtensionRegistry.FindService"/>. No other extension may have the name.
    /// </summary>
    public void AddService(string name, object service) => OpenContributions.Services.Add(name, service);

    /// <summary>Offers a backend that a host can choose with <see cref="MemoryBackends.FromExtension"/>.</summary>
    public void AddMemoryBackend(string name, IMemoryBackend backend) => AddService(ExtensionMemory.ServiceName(name), backend);

    /// <summary>Turns on a feature flag besides those of the extension's attribute, such as one that depends on its settings.</summary>
    public void AddFeature(string name) => OpenContributions.Features.Add(name);

    /// <summary>Subscribes to the events of all runs, as <see cref="WorkflowEvents.Subscribe"/> does.</summary>
    public void Subscribe(string name, Action<WorkflowEvent> handler)
    {
        // This checks the name now, so that a wrong one fails the load and not the activation.
        new WorkflowEvents().Subscribe(name, handler);
        OpenContributions.Subscriptions.Add((name, handler));
    }

    /// <summary>Adds hooks to all runs, after the application's own.</summary>
    public void AddHooks(GraphHooks hooks) => OpenContributions.Hooks.Add(hooks);

    /// <summary>
    /// Names a JavaScript module among its assets for the editor to load. It needs <see cref="ExtensionPermission.UiPanel"/>.
    /// </summary>
    public void AddEditorPlugin(string assetPath)
    {
        _extension.Demand(ExtensionPermission.UiPanel);
        using Stream asset = _extension.OpenAsset(assetPath)
            ?? throw new ArgumentException($"There is no file {Wording.Quote(assetPath)} in the project's folder extension-assets.");
        OpenContributions.EditorPlugins.Add(assetPath);
    }

    /// <summary>Returns what was collected, and refuses any further contribution.</summary>
    internal Contributions Close() => Interlocked.Exchange(ref _contributions, null)!;
}
