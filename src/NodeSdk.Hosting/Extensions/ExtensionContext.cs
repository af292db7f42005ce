using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting;

/// <summary>Takes an extension's contributions while it loads. After that its methods throw.</summary>
public sealed class ExtensionContext
{
    private readonly LoadedExtension _extension;
    private Contributions? _open = new();

    internal ExtensionContext(LoadedExtension extension) => _extension = extension;

    /// <summary>Its own services, and those that the host hands out.</summary>
    public IServiceProvider Services => _extension.Services;

    private Contributions Open =>
        _open ?? throw new InvalidOperationException("An extension can contribute only while its LoadAsync runs.");

    /// <summary>Answers requests under <c>/api/ext/{id}/</c>.</summary>
    /// <param name="method">The HTTP method.</param>
    /// <param name="pattern">The rest of the path, such as <c>items/{name}</c>.</param>
    /// <param name="handler">The handler. The request's services are a scope of the extension's.</param>
    /// <param name="isPublic">Whether anyone may call it. Otherwise GET needs the access to view, and other methods that to run.</param>
    public void MapRoute(string method, string pattern, RequestDelegate handler, bool isPublic = false)
    {
        RouteTemplate template = TemplateParser.Parse(pattern);
        var defaults = new RouteValueDictionary(
            template
                .Parameters.Where(parameter => parameter.DefaultValue is not null)
                .Select(parameter => KeyValuePair.Create(parameter.Name!, parameter.DefaultValue))
        );
        Open.Routes.Add(
            template.Parameters.Any(parameter => parameter.InlineConstraints.Any())
                ? throw new ArgumentException(
                    $"The route {Wording.Quote(pattern)} has a constraint, which would not be checked. Check the value in the handler."
                )
                : new ExtensionRoute(method.ToUpperInvariant(), new TemplateMatcher(template, defaults), handler, isPublic)
        );
    }

    /// <summary>Sees the application's requests before they are authenticated.</summary>
    /// <param name="pathPattern">The paths, where <c>*</c> stands for any text, such as <c>/webhooks/*</c>.</param>
    /// <param name="middleware">Takes the request, and what comes next.</param>
    /// <param name="priority">The lower comes first.</param>
    public void UseMiddleware(string pathPattern, Func<HttpContext, RequestDelegate, Task> middleware, int priority = 100) =>
        Open.Middleware.Add(
            pathPattern is ['/' or '*', ..]
                ? new ExtensionMiddleware(pathPattern, middleware, priority)
                : throw new ArgumentException($"The path pattern {Wording.Quote(pathPattern)} must start with / or *.")
        );

    /// <summary>Offers a service that others find through <see cref="ExtensionRegistry.FindService"/>. No other extension may have the name.</summary>
    public void AddService(string name, object service) => Open.Services.Add(name, service);

    /// <summary>Offers a backend that a host can choose with <see cref="MemoryBackends.FromExtension"/>.</summary>
    public void AddMemoryBackend(string name, IMemoryBackend backend) => AddService(ExtensionMemory.ServiceName(name), backend);

    /// <summary>Turns on a feature flag that depends on its settings, besides those of its attribute.</summary>
    public void AddFeature(string name) => Open.Features.Add(name);

    /// <summary>Subscribes to the events of all runs, as <see cref="WorkflowEvents.Subscribe"/> does.</summary>
    public void Subscribe(string name, Action<WorkflowEvent> handler)
    {
        // A wrong name is to fail the load, and not the activation.
        new WorkflowEvents().Subscribe(name, handler);
        Open.Subscriptions.Add((name, handler));
    }

    /// <summary>Adds hooks to all runs, after the application's own.</summary>
    public void AddHooks(GraphHooks hooks) => Open.Hooks.Add(hooks);

    /// <summary>Names a JavaScript module among its assets for the editor to load. It needs <see cref="ExtensionPermission.UiPanel"/>.</summary>
    public void AddEditorPlugin(string assetPath)
    {
        _extension.Demand(ExtensionPermission.UiPanel);
        using Stream asset = _extension.OpenAsset(assetPath)
            ?? throw new ArgumentException($"There is no file {Wording.Quote(assetPath)} in the project's folder extension-assets.");
        Open.EditorPlugins.Add(assetPath);
    }

    internal Contributions Close() => Interlocked.Exchange(ref _open, null)!;
}
