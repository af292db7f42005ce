using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace NodeSdk.EntityFrameworkCore;

internal sealed record WatchedType(string Name, Type Type, EntityMembers Members);

/// <summary>A navigation, and how to read the entities at its end.</summary>
internal sealed record Relation(string Name, Func<NavigationEntry, bool, CancellationToken, Task<NodeValue[]>> ReadAsync);

/// <summary>The parts of an entity type that workflows see, and their JSON.</summary>
internal sealed class EntityMembers
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public List<string> Fields { get; } = [];

    public List<Relation> Relations { get; } = [];

    public string? SoftDelete { get; set; }

    public static NodeValue ToJson(IEnumerable<(string Name, object? Value)> values) =>
        NodeValue.CreateObject(
            values
                .DistinctBy(value => value.Name)
                .Select(value => (JsonName(value.Name), NodeValue.Parse(JsonSerializer.SerializeToUtf8Bytes(value.Value, Json))))
        );

    public NodeValue Read(PropertyValues values) => ToJson(Fields.Select(field => (field, values[field])));

    public bool IsDeleted(PropertyValues values) => SoftDelete is not null && values[SoftDelete] is not (null or false);

    /// <summary>The entity as it is now, with its relations.</summary>
    public async Task<NodeValue> ReadAsync(EntityEntry entry, bool isAsync, CancellationToken cancellationToken)
    {
        List<(string, NodeValue)> members = [.. Read(entry.CurrentValues).GetMembers().Select(field => (field.Key, field.Value))];
        foreach (Relation relation in Relations)
        {
            NavigationEntry navigation = entry.Navigation(relation.Name);
            NodeValue[] related = await relation.ReadAsync(navigation, isAsync, cancellationToken);
            members.Add(
                (JsonName(relation.Name), navigation.Metadata.IsCollection ? NodeValue.CreateArray(related) : related.FirstOrDefault())
            );
        }

        return NodeValue.CreateObject(members);
    }

    private static string JsonName(string property) => JsonNamingPolicy.CamelCase.ConvertName(property);
}
