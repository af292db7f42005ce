namespace NodeSdk.EntityFrameworkCore;

/// <summary>Starts a run when the application saves an entity.</summary>
[NodeProcessor(Id, NodeCategory.Triggers, "database", Label = "Entity")]
internal sealed class EntityTrigger(EntityFiring? firing = null) : ITrigger<EntityTrigger.Parameters, EntityTrigger.Payload>, IPreparable
{
    public const string Id = "core:entity";

    /// <param name="Entity">The name that the application gave the entity type.</param>
    /// <param name="On">
    /// When to fire. The first three fire after the commit. With beforeSave the application waits, and a run that fails rejects the save.
    /// </param>
    public readonly record struct Parameters([Configurable] string Entity, [Configurable] EntityEvent On);

    /// <param name="EntityType">The name of the entity type.</param>
    /// <param name="Operation">Whether it is created, updated or deleted.</param>
    /// <param name="Entity">Its fields and relations.</param>
    /// <param name="Original">Its fields before the save; null for a new entity.</param>
    /// <param name="Changed">The fields that an update changed.</param>
    public sealed record Payload(
        string EntityType,
        EntityEvent Operation,
        NodeValue Entity,
        NodeValue Original,
        IReadOnlyList<string> Changed
    );

    public void Prepare(NodePreparation preparation)
    {
        if (firing is null || !preparation.Constants.TryGet("entity", out NodeValue name))
        {
            return;
        }

        if (!firing.Types.Any(type => type.Name == name))
        {
            string known = string.Join(", ", firing.Types.Select(type => $"\"{type.Name}\""));
            preparation.Report("entity", $"The application shows no entity {name}. It shows {known}.");
        }
    }
}
