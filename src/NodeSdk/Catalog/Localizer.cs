using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk.Catalog;

/// <summary>Passes each text of a node type through a host's translation.</summary>
internal sealed class Localizer(Func<string, string, string?> translate)
{
    public NodeType Localize(NodeType type) =>
        type.Derive(
            Text(Text(type.Metadata, "label", type.Id), "description", type.Id),
            Members(type.Parameters.Source, $"{type.Id}.parameters"),
            Members(type.Outputs.Source, $"{type.Id}.outputs")
        );

    private NodeValue Members(NodeValue schema, string key)
    {
        if (schema.TryGet("properties", out NodeValue properties))
        {
            schema = schema.With("properties", Map(properties, member => Port(member.Value, member.Name, $"{key}.{member.Name}")));
        }

        return schema.TryGet("$defs", out NodeValue definitions)
            ? schema.With("$defs", Map(definitions, record => Members(record.Value, $"{key}.{record.Name}")))
            : schema;
    }

    private NodeValue Port(NodeValue schema, string name, string key)
    {
        schema = Text(schema, "x-label", key, fallback: Wording.Humanize(name));
        return Content(
            ((string[])["description", "x-placeholder", "x-help", "x-section"]).Aggregate(schema, (port, keyword) =>
                Text(port, keyword, key)
            ),
            key
        );
    }

    /// <summary>The options of an enum and the members of a record, also within a list or a dictionary.</summary>
    private NodeValue Content(NodeValue schema, string key)
    {
        NodeValue labels = schema.TryGet("x-option-labels", out NodeValue given) ? given : NodeValue.CreateObject();
        foreach (string option in schema.Find("enum").Items.Select(value => value.Text).OfType<string>())
        {
            labels = translate($"{key}.options.{option}", labels.Find(option).Text ?? Wording.Humanize(option)) is { } label
                ? labels.With(option, label)
                : labels;
        }

        schema = labels.Members.Length > 0 ? schema.With("x-option-labels", labels) : schema;
        foreach (string keyword in (string[])["items", "additionalProperties"])
        {
            schema = schema.Find(keyword) is { Kind: NodeValueKind.Object } inner ? schema.With(keyword, Content(inner, key)) : schema;
        }

        return Members(schema, key);
    }

    private NodeValue Text(NodeValue json, string keyword, string key, string? fallback = null) =>
        (json.Find(keyword).Text ?? fallback) is { } text
        && translate($"{key}.{keyword.Replace("x-", "", StringComparison.Ordinal)}", text) is { } translated
            ? json.With(keyword, translated)
            : json;

    private static NodeValue Map(NodeValue json, Func<Member, NodeValue> select) =>
        NodeValue.CreateObject(json.Members.Select(member => (member.Name, select(member))));
}
