using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>Says which parts of an entity workflows may see.</summary>
/// <typeparam name="TEntity">The entity type.</typeparam>
public sealed class EntityShape<TEntity>
    where TEntity : class
{
    internal EntityShape() { }

    internal EntityMembers Members { get; } = new();

    /// <summary>Shows these mapped properties. An update fires only if it changes one of them.</summary>
    public EntityShape<TEntity> Fields(params Expression<Func<TEntity, object?>>[] properties)
    {
        Members.Fields.AddRange(properties.Select(NameOf));
        return this;
    }

    /// <summary>Shows these properties of a related entity, which is read from the database if it is not loaded.</summary>
    public EntityShape<TEntity> Reference<TRelated>(
        Expression<Func<TEntity, TRelated?>> navigation,
        params Expression<Func<TRelated, object?>>[] properties
    )
        where TRelated : class => AddRelation(navigation, properties);

    /// <summary>Shows these properties of each entity in a collection, which is read from the database if it is not loaded.</summary>
    public EntityShape<TEntity> Collection<TRelated>(
        Expression<Func<TEntity, IEnumerable<TRelated>?>> navigation,
        params Expression<Func<TRelated, object?>>[] properties
    )
        where TRelated : class => AddRelation(navigation, properties);

    /// <summary>Counts it as a delete when this property goes from false or null to anything else.</summary>
    public EntityShape<TEntity> SoftDelete(Expression<Func<TEntity, object?>> property)
    {
        Members.SoftDelete = NameOf(property);
        return this;
    }

    private static string NameOf(LambdaExpression selector) =>
        (selector.Body is UnaryExpression boxing ? boxing.Operand : selector.Body)
            is MemberExpression { Expression: ParameterExpression } access
            ? access.Member.Name
            : throw new ArgumentException(
                $"'{selector}' does not name a property of the entity. Write it as 'e => e.Name'.",
                nameof(selector)
            );

    private static async Task<IEnumerable<TRelated>> ReadAsync<TRelated>(
        NavigationEntry navigation,
        bool isAsync,
        CancellationToken cancellationToken
    )
        where TRelated : class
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

        // Loading it would change what the application's context tracks.
        IQueryable<TRelated> query = ((IQueryable<TRelated>)navigation.Query()).AsNoTracking();
        return isAsync ? await query.ToListAsync(cancellationToken) : [.. query];
    }

    private EntityShape<TEntity> AddRelation<TRelated>(LambdaExpression navigation, Expression<Func<TRelated, object?>>[] properties)
        where TRelated : class
    {
        (string Name, Func<TRelated, object?> Get)[] getters = [.. properties.Select(property => (NameOf(property), property.Compile()))];
        Members.Relations.Add(
            new Relation(NameOf(navigation), async (entry, isAsync, token) =>
                [
                    .. (await ReadAsync<TRelated>(entry, isAsync, token)).Select(related =>
                        EntityMembers.ToJson(getters.Select(getter => (getter.Name, getter.Get(related))))
                    ),
                ]
            )
        );
        return this;
    }
}
