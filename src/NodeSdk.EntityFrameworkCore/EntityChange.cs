using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>One entity in one save. The payload's <c>Entity</c> is filled in when it is needed: before the save for what is deleted, and otherwise after it, with its generated keys.</summary>
internal sealed record EntityChange(WatchedType Type, EntityEntry Entry, EntityTrigger.Payload Payload)
{
    /// <summary>Null where nothing changes that workflows can see.</summary>
    public static async Task<EntityChange?> FindAsync(
        WatchedType type,
        EntityEntry entry,
        bool isAsync,
        CancellationToken cancellationToken
    )
    {
        EntityMembers members = type.Members;
        if (entry.State == EntityState.Added)
        {
            return new EntityChange(type, entry, new(type.Name, EntityEvent.Created, default, default, []));
        }

        // An entity that was attached with Update has every property marked, and does not know its old values.
        bool isBlind = members
            .Fields.Append(members.SoftDelete)
            .OfType<string>()
            .Select(entry.Property)
            .Any(property => property.IsModified && Equals(property.OriginalValue, property.CurrentValue));
        PropertyValues before = (
            !isBlind ? null
            : isAsync ? await entry.GetDatabaseValuesAsync(cancellationToken)
            : entry.GetDatabaseValues()
        ) ?? entry.OriginalValues;
        (NodeValue original, NodeValue current) = (members.Read(before), members.Read(entry.CurrentValues));
        string[] changed = [.. current.GetMembers().Where(field => field.Value != original[field.Key]).Select(field => field.Key)];
        EntityEvent? operation = (
            members.IsDeleted(before),
            entry.State == EntityState.Deleted || members.IsDeleted(entry.CurrentValues)
        ) switch
        {
            (false, true) => EntityEvent.Deleted,
            (true, true) => null,
            (true, false) => EntityEvent.Updated,
            _ => changed.Length > 0 ? EntityEvent.Updated : null,
        };
        return operation is null ? null : new EntityChange(type, entry, new(type.Name, operation.Value, default, original, changed));
    }

    public async Task<EntityChange> WithEntityAsync(bool isAsync, CancellationToken cancellationToken) =>
        this with
        {
            Payload = Payload with { Entity = await Type.Members.ReadAsync(Entry, isAsync, cancellationToken) },
        };
}
