using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Memory;

namespace NodeSdk.Hosting;

/// <summary>The backends that come with the host, for <see cref="NodeSdkOptions.Memory"/>.</summary>
public static class MemoryBackends
{
    /// <summary>Keeps memory in the host's database.</summary>
    public static IMemoryBackend Database(IServiceProvider services) =>
        new MemoryStore(services.GetRequiredService<Storage.Database>(), services.GetRequiredService<TimeProvider>());

    /// <summary>Keeps memory in this process's heap, which a restart empties.</summary>
    public static IMemoryBackend InProcess(IServiceProvider services) => new ProcessMemory(services.GetRequiredService<TimeProvider>());

    /// <summary>
    /// Keeps memory in the application's <see cref="IDistributedCache"/>. A value that is not used for 30 days is dropped.
    /// </summary>
    public static IMemoryBackend DistributedCache(IServiceProvider services) =>
        new CacheMemory(services.GetRequiredService<IDistributedCache>(), services.GetRequiredService<TimeProvider>());

    /// <summary>
    /// Uses the backend that an extension offers under this name. While no active extension does, using the memory fails.
    /// </summary>
    public static Func<IServiceProvider, IMemoryBackend> FromExtension(string name) =>
        services => new Extensions.ExtensionMemory(services.GetRequiredService<ExtensionRegistry>(), name);
}
