using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting;

/// <summary>
/// The steps of an extension's life, in the order that a host calls them. Each is optional. A step that throws or takes too long fails its
/// own extension, and not the host.
/// </summary>
public interface IExtension
{
    /// <summary>
    /// Adds the services that its nodes and routes ask for. They are its own: the application and other extensions do not see them.
    /// </summary>
    /// <param name="services">Its services.</param>
    /// <param name="settings">The section <c>NodeSdk:Extensions:{id}</c> of the host's configuration.</param>
    void BindServices(IServiceCollection services, IConfiguration settings) { }

    /// <summary>Declares what it contributes besides its nodes. All of that is in effect while it is active, and only then.</summary>
    Task LoadAsync(ExtensionContext context, CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>
    /// Starts its own work, after the extensions that it needs have started. In an upgrade, the old version is still active during this
    /// call.
    /// </summary>
    Task ActivateAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Stops that work, once no run is using it. The instance and its services are kept, and may be activated again.</summary>
    Task DeactivateAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Releases what it holds. This is the last call, and its services are disposed next.</summary>
    Task UnloadAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
