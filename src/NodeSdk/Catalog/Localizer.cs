using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk.Catalog;

/// <summary>Passes each text of a node type through an application's translation function.</summary>
internal sealed class Localizer(Func<string, string, string?> translate)
{
    public NodeType Localize(NodeType type)
    {
        NodeValue metadata = LocalizeText(type.Metadata, "label", type.Id);
        metadata = LocalizeText(metadata, "description", type.Id);
        NodeValue parameters = LocalizeMembers(type.Parameters.OriginalJson, $"{type.Id}.parameters");
        NodeValue outputs = LocalizeMembers(type.Outputs.OriginalJson, $"{type.Id}.outputs");
        return type.Derive(metadata, parameters, outputs);
    }

    private NodeValue LocalizeMembers(NodeValue schema, string key)
    {
        if (schema.TryGet("properties", out NodeValue properties))
        {
            schema = schema.With("properties", Map(properties, member => LocalizePort(member.Value, member.Name, $"{key}.{member.Name}")));
        }

        foreach (string keyword in (string[])["oneOf", "anyOf"])
        {
            if (schema.TryGet(keyword, out NodeValue variants))
            {
                schema = schema.With(
                    keyword,
                    NodeValue.CreateArray(variants.Items.Select(variant => LocalizeVariant(variant, schema, key)))
                );
            }
        }

        if (schema.TryGet("$defs", out NodeValue definitions))
        {
            schema = schema.With("$defs", Map(definitions, record => LocalizeMembers(record.Value, $"{key}.{record.Name}")));
        }

        return schema;
    }

    /// <summary>Localizes one class of a polymorphic type. A member of the base type has the same texts in every class.</summary>
    private NodeValue LocalizeVariant(NodeValue variant, NodeValue owner, string key)
    {
        string? discriminator = owner.Find("discriminator").Find("propertyName").Text;
        string variantKey = $"{key}.{variant.Find("title").Text}";
        return LocalizeText(variant, "description", variantKey).With("properties", Map(variant.Find("properties"), LocalizeMember));

        NodeValue LocalizeMember(Member member)
        {
            string ownerKey = owner.Find("properties").TryGet(member.Name, out _) ? key : variantKey;
            return member.Name == discriminator ? member.Value : LocalizePort(member.Value, member.Name, $"{ownerKey}.{member.Name}");
        }
    }

    private NodeValue LocalizePort(NodeValue schema, string name, string key)
    {
        // The schemas true and false have no place for a text.
        if (schema.Kind != NodeValueKind.Object)
        {
            return schema;
        }

        schema = LocalizeText(schema, "x-label", key, fallback: Wording.Humanize(name));
        foreach (string keyword in (string[])["description", "x-placeholder", "x-help", "x-section"])
        {
            schema = LocalizeText(schema, keyword, key);
        }

        return LocalizeContent(schema, key);
    }

    /// <summary>Localizes the options of an enum and the members of a record, including those within a list or a dictionary.</summary>
    private NodeValue LocalizeContent(NodeValue schema, string key)
    {
        NodeValue labels = schema.TryGet("x-option-labels", out NodeValue given) ? given : NodeValue.CreateObject();
        foreach (
            string option in schema.Find("enum").Items.Concat(schema.Find("x-flags").Items).Select(value => value.Text).OfType<string>()
        )
        {
            string current = labels.Find(option).Text ?? Wording.Humanize(option);
            if (translate($"{key}.options.{option}", current) is { } label)
            {
                labels = labels.With(option, label);
            }
        }

        if (labels.Members.Length > 0)
        {
            schema = schema.With("x-option-labels", labels);
        }

        foreach (string keyword in (string[])["items", "additionalProperties", "propertyNames"])
        {
            if (schema.Find(keyword) is { Kind: NodeValueKind.Object } inner)
            {
                schema = schema.With(keyword, LocalizeContent(inner, key));
            }
        }

        return LocalizeMembers(schema, key);
    }

    private NodeValue LocalizeText(NodeValue json, string keyword, string key, string? fallback = null)
    {
        string? text = json.Find(keyword).Text ?? fallback;
        if (text is null)
        {
            return json;
        }

        string? translated = translate($"{key}.{keyword.Replace("x-", "", StringComparison.Ordinal)}", text);
        return translated is null ? json : json.With(keyword, translated);
    }

    private static NodeValue Map(NodeValue json, Func<Member, NodeValue> select) =>
        NodeValue.CreateObject(json.Members.Select(member => (member.Name, select(member))));
}
