using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Storage;
using NodeSdk.Linked;
using NodeSdk.Nodes;

namespace NodeSdk.Hosting.Extensions;

/// <summary>The services that a host hands to an extension. It gets a container of its own, so that no cache of the application's holds on to its types.</summary>
internal static class ExtensionServices
{
    public static IConfiguration SettingsOf(string id, IServiceProvider host) =>
        (host.GetService<IConfiguration>() ?? new ConfigurationBuilder().Build()).GetSection($"NodeSdk:Extensions:{id}");

    /// <summary>The host's own are added as instances, which the container leaves alone when it is disposed.</summary>
    public static IServiceCollection For(LoadedExtension extension, IServiceProvider host) =>
        new ServiceCollection()
            .AddSingleton(host.GetRequiredService<ILoggerFactory>())
            .AddLogging()
            .AddSingleton(host.GetRequiredService<TimeProvider>())
            .AddSingleton(SettingsOf(extension.Id, host))
            .AddSingleton(new ExtensionRegistry(host.GetRequiredService<HostCatalog>(), extension.Required))
            .AddSingleton(_ => host.GetRequiredService<WorkflowRuns>())
            .AddSingleton(_ => host.GetRequiredService<WorkflowTriggers>())
            .AddSingleton(_ => host.GetRequiredService<ApplicationEvents>())
            .AddSingleton(_ => host.GetRequiredService<WorkflowMemory>())
            .AddSingleton(_ => new WorkflowVariables(host.GetRequiredService<VariableStore>(), extension.Demand))
            .AddSingleton(
                new ExtensionFiles(
                    () => host.GetRequiredService<DataFolder>().CreateFolder(Path.Combine("extension-files", extension.Id)).FullName,
                    extension.Demand
                )
            )
            .AddSingleton(_ => new HttpClient(new GuardedHandler(extension, host.GetService<HttpAccessOptions>())));

    /// <summary>Reaches only what <c>core:http</c> may.</summary>
    private sealed class GuardedHandler(LoadedExtension extension, HttpAccessOptions? access) : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            extension.Demand(ExtensionPermission.Network);
            return GuardedClient.For(access).SendAsync(request, cancellationToken);
        }
    }
}
