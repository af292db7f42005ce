using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting;

/// <summary>Finds what the active extensions offer. Ask each time, since an extension can go at any moment.</summary>
public sealed class ExtensionRegistry
{
    private readonly HostCatalog _catalog;
    private readonly LoadedExtension[] _required;

    /// <param name="catalog">The host's catalog.</param>
    /// <param name="required">
    /// In an extension's own registry, the extensions that it needs. It sees them even before the host publishes them, and in the versions
    /// that it was loaded with.
    /// </param>
    internal ExtensionRegistry(HostCatalog catalog, params LoadedExtension[] required)
    {
        _catalog = catalog;
        _required = required;
    }

    private IEnumerable<LoadedExtension> Active =>
        _required.Concat(_catalog.Current.Active.Select(activation => activation.Extension)).DistinctBy(extension => extension.Id);

    /// <summary>Returns whether an active extension has this feature.</summary>
    public bool IsAvailable(string feature) => ProvidersOf(feature).Count > 0;

    /// <summary>Returns the ids of the active extensions that have this feature.</summary>
    public IReadOnlyList<string> ProvidersOf(string feature) =>
        [.. Active.Where(extension => extension.Features.Contains(feature)).Select(extension => extension.Id)];

    /// <summary>Returns the service that an active extension offers under this name, or null.</summary>
    /// <exception cref="InvalidOperationException">The service has another type.</exception>
    public T? FindService<T>(string name)
        where T : class
    {
        object? service = Active
            .Select(extension => extension.Contributions.Services.GetValueOrDefault(name))
            .FirstOrDefault(found => found is not null);
        if (service is null)
        {
            return null;
        }

        return service as T
            ?? throw new InvalidOperationException(
                $"The service '{name}' is a {service.GetType()}, which is no {typeof(T)}. "
                    + "To share an extension's types, name it in Requires."
            );
    }
}
