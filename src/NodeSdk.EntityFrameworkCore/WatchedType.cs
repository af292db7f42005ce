namespace NodeSdk.EntityFrameworkCore;

/// <summary>An entity type that the application lets workflows watch, under the name that triggers use for it.</summary>
internal sealed record WatchedType(string Name, Type ClrType, EntityMembers Members);
