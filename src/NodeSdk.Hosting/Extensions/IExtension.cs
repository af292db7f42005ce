using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting;

/// <summary>The life of an extension, in order. Each step is optional. One that throws or takes too long fails the extension, and no other.</summary>
public interface IExtension
{
    /// <summary>Adds the services that its nodes and routes ask for. They are its own: the application and other extensions do not see them.</summary>
    /// <param name="services">Its services.</param>
    /// <param name="settings">The section <c>NodeSdk:Extensions:{id}</c> of the host's configuration.</param>
    void BindServices(IServiceCollection services, IConfiguration settings) { }

    /// <summary>Says what it contributes besides its nodes. All of that is in effect while it is active, and only then.</summary>
    Task LoadAsync(ExtensionContext context, CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Starts its own work, after the extensions that it needs. In an upgrade, the old version is still active.</summary>
    Task ActivateAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Stops that work, once no run is using it. The instance and its services are kept, and may be activated again.</summary>
    Task DeactivateAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>The last call. Its services are disposed next.</summary>
    Task UnloadAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
