using System.Linq.Expressions;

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

    private static string NameOf(LambdaExpression selector)
    {
        // The compiler wraps a property of a value type in a conversion to object.
        Expression body = selector.Body is UnaryExpression conversion ? conversion.Operand : selector.Body;
        if (body is not MemberExpression { Expression: ParameterExpression } access)
        {
            throw new ArgumentException(
                $"'{selector}' does not name a property of the entity. Write it as 'e => e.Name'.",
                nameof(selector)
            );
        }

        return access.Member.Name;
    }

    private EntityShape<TEntity> AddRelation<TRelated>(LambdaExpression navigation, Expression<Func<TRelated, object?>>[] properties)
        where TRelated : class
    {
        (string Name, Func<TRelated, object?> Get)[] getters = [.. properties.Select(property => (NameOf(property), property.Compile()))];
        Members.Relations.Add(new Relation<TRelated>(NameOf(navigation), getters));
        return this;
    }
}
