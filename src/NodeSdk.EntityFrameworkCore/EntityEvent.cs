namespace NodeSdk.EntityFrameworkCore;

/// <summary>What a save does to an entity or, for <see cref="BeforeSave"/>, the moment before it does any of these.</summary>
internal enum EntityEvent
{
    Created,
    Updated,
    Deleted,
    BeforeSave,
}
