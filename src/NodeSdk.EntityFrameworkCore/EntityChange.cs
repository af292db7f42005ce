using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>
/// The change of one entity in one save. The payload's <c>Entity</c> is empty until <see cref="WithEntityAsync"/> fills it in: before the
/// save if the entity is deleted, and otherwise after it, when generated keys are known.
/// </summary>
internal sealed record EntityChange(WatchedType Type, EntityEntry Entry, EntityTrigger.Payload Payload)
{
    public EntityEvent Operation => Payload.Operation;

    /// <summary>Works out what a save will do to an entity. The result is null if nothing changes that workflows can see.</summary>
    public static async Task<EntityChange?> FindAsync(
        WatchedType type,
        EntityEntry entry,
        bool isAsync,
        CancellationToken cancellationToken
    )
    {
        if (entry.State == EntityState.Added)
        {
            return new EntityChange(type, entry, new(type.Name, EntityEvent.Created, Entity: default, Original: default, Changed: []));
        }

        EntityMembers members = type.Members;
        PropertyValues oldValues = await ReadOldValuesAsync(members, entry, isAsync, cancellationToken);
        NodeValue original = members.ReadFields(oldValues);
        NodeValue current = members.ReadFields(entry.CurrentValues);
        string[] changed = [.. current.GetMembers().Where(field => field.Value != original[field.Key]).Select(field => field.Key)];

        bool wasDeleted = members.IsSoftDeleted(oldValues);
        bool isDeleted = entry.State == EntityState.Deleted || members.IsSoftDeleted(entry.CurrentValues);
        if (OperationOf(wasDeleted, isDeleted, hasChangedFields: changed.Length > 0) is not { } operation)
        {
            return null;
        }

        return new EntityChange(type, entry, new(type.Name, operation, Entity: default, original, changed));
    }

    /// <summary>Returns this change with the entity, as it is now, in its payload.</summary>
    public async Task<EntityChange> WithEntityAsync(bool isAsync, CancellationToken cancellationToken)
    {
        NodeValue entity = await Type.Members.ReadEntityAsync(Entry, isAsync, cancellationToken);
        return this with { Payload = Payload with { Entity = entity } };
    }

    private static EntityEvent? OperationOf(bool wasDeleted, bool isDeleted, bool hasChangedFields)
    {
        if (isDeleted)
        {
            return wasDeleted ? null : EntityEvent.Deleted;
        }

        // Undoing a soft delete counts as an update, even if no field changes.
        return wasDeleted || hasChangedFields ? EntityEvent.Updated : null;
    }

    /// <summary>Reads the entity's values from before the change, from the database if the context does not know them.</summary>
    private static async Task<PropertyValues> ReadOldValuesAsync(
        EntityMembers members,
        EntityEntry entry,
        bool isAsync,
        CancellationToken cancellationToken
    )
    {
        if (!LacksOldValues(members, entry))
        {
            return entry.OriginalValues;
        }

        PropertyValues? stored = isAsync ? await entry.GetDatabaseValuesAsync(cancellationToken) : entry.GetDatabaseValues();
        return stored ?? entry.OriginalValues;
    }

    /// <summary>
    /// Recognises an entity that was attached with <c>Update</c>. That marks every property as modified, and takes its new value for the
    /// original one too.
    /// </summary>
    private static bool LacksOldValues(EntityMembers members, EntityEntry entry)
    {
        IEnumerable<PropertyEntry> properties = members.Fields.Append(members.SoftDelete).OfType<string>().Select(entry.Property);
        return properties.Any(property => property.IsModified && Equals(property.OriginalValue, property.CurrentValue));
    }
}
