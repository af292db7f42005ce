using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>A navigation property that workflows see.</summary>
internal abstract class Relation(string name)
{
    public string Name => name;

    /// <summary>Reads the entities at the end of the navigation as JSON objects. A reference has one or none.</summary>
    public abstract Task<NodeValue[]> ReadAsync(NavigationEntry navigation, bool isAsync, CancellationToken cancellationToken);
}

/// <summary>A navigation property that leads to entities of one type, and the properties of those that workflows see.</summary>
internal sealed class Relation<TRelated>(string name, (string Name, Func<TRelated, object?> Get)[] properties) : Relation(name)
    where TRelated : class
{
    public override async Task<NodeValue[]> ReadAsync(NavigationEntry navigation, bool isAsync, CancellationToken cancellationToken)
    {
        IEnumerable<TRelated> entities = await FindEntitiesAsync(navigation, isAsync, cancellationToken);
        return [.. entities.Select(ToJson)];
    }

    private static async Task<IEnumerable<TRelated>> FindEntitiesAsync(
        NavigationEntry navigation,
        bool isAsync,
        CancellationToken cancellationToken
    )
    {
        if (navigation.IsLoaded || navigation.EntityEntry.State == EntityState.Added)
        {
            return navigation.CurrentValue switch
            {
                TRelated one => [one],
                IEnumerable<TRelated> many => many,
                _ => [],
            };
        }

        // Loading the navigation would change what the application's context tracks.
        IQueryable<TRelated> query = ((IQueryable<TRelated>)navigation.Query()).AsNoTracking();
        return isAsync ? await query.ToListAsync(cancellationToken) : [.. query];
    }

    private NodeValue ToJson(TRelated entity) => EntityMembers.ToJson(properties.Select(property => (property.Name, property.Get(entity))));
}
