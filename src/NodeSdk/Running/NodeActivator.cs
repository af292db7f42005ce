using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using NodeSdk.CompilerServices;
using NodeSdk.Observing;

namespace NodeSdk.Running;

/// <summary>
/// Creates the instance of a node: from the registration of its class if there is one, and otherwise with its constructor. A container
/// disposes what it created, and <paramref name="owner"/> disposes the rest.
/// </summary>
internal readonly struct NodeActivator(IServiceProvider services, Disposables owner, ILogger logger)
{
    public object Create(NodeDefinition definition)
    {
        object? registered;
        try
        {
            registered = FindRegistered(definition);
        }
        catch (InvalidOperationException e)
        {
            // The container may lack what only a graph supplies, such as its clock, or may not see an internal constructor.
            object constructed = ConstructInPlaceOfRegistration(definition, $"Its registration cannot be resolved. {e.Message}");
            RunLog.RegistrationFailed(logger, definition.NodeClass, e);
            return constructed;
        }

        // Prepare keeps one node's config in the instance, so no other node may have the same instance.
        if (registered is IPreparable && ReferenceEquals(registered, Resolve(definition.NodeClass)))
        {
            const string Reason = "It is IPreparable, so it cannot use a registration that shares one instance. Register it as transient.";
            object constructed = ConstructInPlaceOfRegistration(definition, Reason);
            RunLog.RegistrationIsShared(logger, definition.NodeClass);
            return constructed;
        }

        return registered ?? Construct(definition);
    }

    private object? FindRegistered(NodeDefinition definition)
    {
        if (!definition.CanBeRegistered)
        {
            return null;
        }

        // A provider that cannot say what it has is asked for the node itself, with no scope.
        Type type = definition.NodeClass;
        object? found = services.GetService<IServiceProviderIsService>()?.IsService(type) switch
        {
            true => Resolve(type),
            false => null,
            null => services.GetService(type),
        };
        return type.IsInstanceOfType(found) ? found : null;
    }

    /// <summary>
    /// Resolves a node in a scope of its own, which ends with the graph. So a scoped registration is valid, and the container disposes a
    /// scoped or transient node then, and leaves a singleton alone.
    /// </summary>
    private object? Resolve(Type type)
    {
        // A graph that was given a scope, such as a request's, takes its nodes' services from that very scope.
        IServiceScopeFactory? factory = services.GetService<IServiceScopeFactory>();
        bool isScope = services.GetService<IServiceProvider>() is IServiceScope current && !ReferenceEquals(current, factory);
        if (factory is null || isScope)
        {
            return services.GetService(type);
        }

        IServiceScope scope = factory.CreateScope();
        owner.Add(scope);
        return scope.ServiceProvider.GetService(type);
    }

    private object Construct(NodeDefinition definition)
    {
        object node = definition.CreateNode(services);
        owner.Add(node);
        return node;
    }

    private object ConstructInPlaceOfRegistration(NodeDefinition definition, string reason)
    {
        try
        {
            return Construct(definition);
        }
        catch (Exception e)
        {
            throw new InvalidOperationException($"{reason} Its constructor failed too. {e.Message}", e);
        }
    }
}
