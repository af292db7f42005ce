using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Storage;
using NodeSdk.Linked;
using NodeSdk.Nodes;

namespace NodeSdk.Hosting.Extensions;

/// <summary>
/// Provides the services that a host gives to an extension. Each extension has a container of its own, so that no cache in the
/// application's container keeps its types loaded.
/// </summary>
internal static class ExtensionServices
{
    /// <summary>Returns the extension's section of the configuration, which is empty if the application has no configuration.</summary>
    public static IConfiguration SettingsOf(string id, IServiceProvider hostServices)
    {
        IConfiguration configuration = hostServices.GetService<IConfiguration>() ?? new ConfigurationBuilder().Build();
        return configuration.GetSection($"NodeSdk:Extensions:{id}");
    }

    /// <summary>Returns the services that an extension starts with, before it adds its own.</summary>
    public static IServiceCollection For(LoadedExtension extension, IServiceProvider hostServices)
    {
        var services = new ServiceCollection();

        // These are added as instances, which the container leaves alone when it is disposed.
        services.AddSingleton(hostServices.GetRequiredService<ILoggerFactory>());
        services.AddLogging();
        services.AddSingleton(hostServices.GetRequiredService<TimeProvider>());
        services.AddSingleton(SettingsOf(extension.Id, hostServices));
        services.AddSingleton(new ExtensionRegistry(hostServices.GetRequiredService<HostCatalog>(), extension.Required));

        // These are resolved only if the extension asks for them.
        foreach (Type shared in hostServices.GetRequiredService<SharedHostServices>().Types)
        {
            services.AddSingleton(shared, _ => hostServices.GetRequiredService(shared));
        }

        // These check the extension's permissions at each use.
        services.AddSingleton(_ => new WorkflowVariables(hostServices.GetRequiredService<VariableStore>(), extension.Demand));
        services.AddSingleton(new ExtensionFiles(() => CreateFilesFolder(extension.Id, hostServices), extension.Demand));
        services.AddSingleton(_ => new HttpClient(new GuardedHandler(extension, hostServices.GetService<HttpAccessOptions>())));
        return services;
    }

    private static string CreateFilesFolder(string id, IServiceProvider hostServices) =>
        hostServices.GetRequiredService<DataFolder>().CreateFolder(Path.Combine("extension-files", id)).FullName;

    /// <summary>Sends a request only if the extension has the network permission, and only where <c>core:http</c> may send one.</summary>
    private sealed class GuardedHandler(LoadedExtension extension, HttpAccessOptions? access) : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            extension.Demand(ExtensionPermission.Network);
            return GuardedClient.For(access).SendAsync(request, cancellationToken);
        }
    }
}
