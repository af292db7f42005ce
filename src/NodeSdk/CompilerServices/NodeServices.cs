using System.ComponentModel;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace NodeSdk.CompilerServices;

/// <summary>Finds the arguments of a node's constructor.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class NodeServices
{
    /// <summary>Returns a service that the node requires, and throws if it is not registered.</summary>
    public static T Require<T>(IServiceProvider services, object? key = null)
        where T : class => Find<T>(services, key) ?? throw MissingService(typeof(T), key);

    /// <summary>Returns a service, or null if it is not registered.</summary>
    public static T? Find<T>(IServiceProvider services, object? key = null)
        where T : class =>
        (T?)(key is null ? services.GetService(typeof(T)) : (services as IKeyedServiceProvider)?.GetKeyedService(typeof(T), key));

    /// <summary>Returns a logger, even if the application has not set up logging.</summary>
    public static ILogger<T> Logger<T>(IServiceProvider services) =>
        Find<ILogger<T>>(services) ?? new Logger<T>(Find<ILoggerFactory>(services) ?? NullLoggerFactory.Instance);

    private static InvalidOperationException MissingService(Type service, object? key)
    {
        string withKey = key is null ? "" : $" with the key '{key}'";
        return new($"It needs the service {service}{withKey}. Register that, and give the provider to the graph.");
    }
}
