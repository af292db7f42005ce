namespace NodeSdk.Hosting.Extensions;

/// <summary>
/// Forwards to the memory backend that an extension offers under a name. It looks the backend up for each call, since the extension can be
/// replaced.
/// </summary>
internal sealed class ExtensionMemory(ExtensionRegistry extensions, string name) : IMemoryBackend
{
    private IMemoryBackend Backend =>
        extensions.FindService<IMemoryBackend>(ServiceName(name))
        ?? throw new WorkflowException(WorkflowFault.Unavailable, $"No active extension has the memory backend {Wording.Quote(name)}.");

    public static string ServiceName(string backend) => $"memory:{backend}";

    public Task<Optional<NodeValue>> GetAsync(MemoryAddress address, string key, CancellationToken cancellationToken) =>
        Backend.GetAsync(address, key, cancellationToken);

    public Task SetAsync(MemoryAddress address, string key, NodeValue value, TimeSpan? lifetime, CancellationToken cancellationToken) =>
        Backend.SetAsync(address, key, value, lifetime, cancellationToken);

    public Task DeleteAsync(MemoryAddress address, string key, CancellationToken cancellationToken) =>
        Backend.DeleteAsync(address, key, cancellationToken);

    public Task ClearAsync(string owner, string? space, CancellationToken cancellationToken) =>
        Backend.ClearAsync(owner, space, cancellationToken);
}
