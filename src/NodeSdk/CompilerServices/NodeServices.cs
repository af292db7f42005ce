using System.ComponentModel;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace NodeSdk.CompilerServices;

/// <summary>Finds the arguments of a node's constructor.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class NodeServices
{
    /// <summary>A service that the node cannot do without.</summary>
    public static T Require<T>(IServiceProvider services, object? key = null)
        where T : class =>
        Find<T>(services, key)
        ?? throw new InvalidOperationException(
            $"It needs the service {typeof(T)}{(key is null ? "" : $" with the key '{key}'")}. Register that, and give the provider to the graph."
        );

    /// <summary>A service, or null.</summary>
    public static T? Find<T>(IServiceProvider services, object? key = null)
        where T : class =>
        (T?)(key is null ? services.GetService(typeof(T)) : (services as IKeyedServiceProvider)?.GetKeyedService(typeof(T), key));

    /// <summary>A logger, whether or not the host has set up logging.</summary>
    public static ILogger<T> Logger<T>(IServiceProvider services) =>
        Find<ILogger<T>>(services) ?? new Logger<T>(Find<ILoggerFactory>(services) ?? NullLoggerFactory.Instance);
}
