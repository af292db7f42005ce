using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>Connects a <see cref="DbContext"/> to the workflows that have a <c>core:entity</c> trigger.</summary>
public static class EntityTriggerExtensions
{
    /// <summary>
    /// Lets workflows watch an entity type. They see only the fields and relations that <paramref name="describe"/> names.
    /// </summary>
    /// <param name="services">The application's services.</param>
    /// <param name="name">What triggers call the type.</param>
    /// <param name="describe">Names the fields and relations.</param>
    public static IServiceCollection AddEntityTrigger<TEntity>(
        this IServiceCollection services,
        string name,
        Action<EntityShape<TEntity>> describe
    )
        where TEntity : class
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var shape = new EntityShape<TEntity>();
        describe(shape);
        services.TryAddSingleton<EntityFiring>();
        services.TryAddSingleton<SaveInterceptor>();
        services.TryAddSingleton<TransactionInterceptor>();
        services.AddSingleton(new WatchedType(name, typeof(TEntity), shape.Members));
        return services.PostConfigure<NodeSdkOptions>(AddTriggerNode);
    }

    /// <summary>Has a context fire the triggers of the types that <see cref="AddEntityTrigger"/> named.</summary>
    public static DbContextOptionsBuilder UseEntityTriggers(this DbContextOptionsBuilder options, IServiceProvider services)
    {
        SaveInterceptor saves = services.GetService<SaveInterceptor>()
            ?? throw new InvalidOperationException("No entity type is watched. Call services.AddEntityTrigger for each one.");
        return options.AddInterceptors(saves, services.GetRequiredService<TransactionInterceptor>());
    }

    /// <summary>Keeps what this context saves from firing any trigger, until the result is disposed. Use it for bulk work.</summary>
    public static IDisposable SuspendEntityTriggers(this DbContext context) => ContextState.Of(context).Suspend();

    private static void AddTriggerNode(NodeSdkOptions options)
    {
        if (options.Catalog.Find(EntityTrigger.Id) is null)
        {
            options.Catalog = NodeCatalog.Combine(options.Catalog, NodeSdkEntityFrameworkCoreNodeCatalog.Own);
        }
    }
}
