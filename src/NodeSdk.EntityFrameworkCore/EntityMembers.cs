using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>Lists the fields and relations of an entity type that workflows see, and reads them as JSON.</summary>
internal sealed class EntityMembers
{
    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public List<string> Fields { get; } = [];

    public List<Relation> Relations { get; } = [];

    /// <summary>The name of the property that marks an entity as deleted, if there is one.</summary>
    public string? SoftDelete { get; set; }

    /// <summary>
    /// Writes the values of properties as an object, with names in camel case. A property that is listed twice appears once.
    /// </summary>
    public static NodeValue ToJson(IEnumerable<(string Name, object? Value)> properties)
    {
        var distinct = properties.DistinctBy(property => property.Name);
        return NodeValue.CreateObject(distinct.Select(property => (JsonName(property.Name), Serialize(property.Value))));
    }

    public NodeValue ReadFields(PropertyValues values) => ToJson(Fields.Select(field => (field, values[field])));

    public bool IsSoftDeleted(PropertyValues values) => SoftDelete is not null && values[SoftDelete] is not (null or false);

    /// <summary>Reads an entity as it is now, with its relations.</summary>
    public async Task<NodeValue> ReadEntityAsync(EntityEntry entry, bool isAsync, CancellationToken cancellationToken)
    {
        List<(string, NodeValue)> members = [.. ReadFields(entry.CurrentValues).GetMembers().Select(field => (field.Key, field.Value))];
        foreach (Relation relation in Relations)
        {
            NavigationEntry navigation = entry.Navigation(relation.Name);
            NodeValue[] related = await relation.ReadAsync(navigation, isAsync, cancellationToken);
            NodeValue value = navigation.Metadata.IsCollection ? NodeValue.CreateArray(related) : related.FirstOrDefault();
            members.Add((JsonName(relation.Name), value));
        }

        return NodeValue.CreateObject(members);
    }

    private static NodeValue Serialize(object? value) => NodeValue.Parse(JsonSerializer.SerializeToUtf8Bytes(value, JsonOptions));

    private static string JsonName(string property) => JsonNamingPolicy.CamelCase.ConvertName(property);
}
