using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>
/// Applies an application's overrides and presets to node types. An override only rewrites a type's JSON documents, so
/// checking and running treat the result like any other type.
/// </summary>
internal sealed class OverrideApplier(IEnumerable<NodeType> types, Problems problems)
{
    public const int CurrentFormatVersion = 1;

    private static readonly string[] FileKeys = ["formatVersion", "overrides", "meta", "$schema"];
    private static readonly string[] Keys = ["type", "version", "preset", "label", "description", "parameters"];
    private static readonly string[] ParameterKeys = ["default", "connectable", "configurable", "label"];

    private readonly List<NodeType> _types = [.. types];

    /// <summary>
    /// Applies the entries of a file in order, and returns the resulting types. An entry may name a preset that an earlier one made.
    /// </summary>
    public List<NodeType> Apply(NodeValue root)
    {
        if (!FormatVersion.IsReadable(root, CurrentFormatVersion, problems))
        {
            return _types;
        }

        var file = new KeyedObject(root, "a file of overrides", FileKeys, problems);
        foreach (NodeValue entry in file.Optional("overrides", NodeValueKind.Array).Items)
        {
            ApplyEntry(new KeyedObject(entry, "an override", Keys, problems));
        }

        return _types;
    }

    private void ApplyEntry(KeyedObject entry)
    {
        var index = new NodeTypeIndex(_types);
        if (NodeReader.FindType(entry, index, problems, "override") is not { } type)
        {
            return;
        }

        NodeValue metadata = type.Metadata;
        metadata = WithIfGiven(metadata, "label", entry.Optional("label", NodeValueKind.String));
        metadata = WithIfGiven(metadata, "description", entry.Optional("description", NodeValueKind.String));

        NodeValue parameters = type.Parameters.OriginalJson;
        foreach (Member setting in entry.Optional("parameters", NodeValueKind.Object).Members)
        {
            parameters = ApplyParameter(type, parameters, setting);
        }

        NodeValue preset = entry.Optional("preset", NodeValueKind.String);
        if (preset.Text is not { } id)
        {
            _types[_types.IndexOf(type)] = type.Derive(metadata, parameters, type.Outputs.OriginalJson);
        }
        else if (!NodeType.IsId(id) || id.StartsWith("core:", StringComparison.Ordinal))
        {
            problems.Add(
                ProblemKind.InvalidValue,
                preset.Offset,
                $"{Wording.Quote(id)} cannot be a preset's id. "
                    + "An id is 'namespace:name' in lower-case letters, digits and hyphens, and 'core' is reserved."
            );
        }
        else if (index.Find(id, type.Major) is not null)
        {
            problems.Add(
                ProblemKind.Duplicate,
                preset.Offset,
                $"The catalog already has the node type '{id}'. Give the preset another id."
            );
        }
        else
        {
            NodeValue presetMetadata = metadata.With("id", id).With("presetOf", type.Id).Without("aliases");
            _types.Add(type.Derive(presetMetadata, parameters, type.Outputs.OriginalJson));
        }
    }

    /// <summary>Returns the schema of a type's parameters with the override of one of them applied.</summary>
    private NodeValue ApplyParameter(NodeType type, NodeValue schema, Member setting)
    {
        var change = new KeyedObject(setting.Value, "the override of a parameter", ParameterKeys, problems);
        int index = type.Parameters.IndexOf(setting.Name.AsSpan());
        if (index < 0)
        {
            string suggestion = problems.Suggest(setting.Name, type.Parameters.Names, "Its parameters are");
            problems.Add(
                ProblemKind.UnknownPort,
                setting.Offset,
                $"The node type '{type.Id}' has no parameter {Wording.Quote(setting.Name)}.{suggestion}",
                parameter: setting.Name
            );
            return schema;
        }

        Port port = type.Parameters[index];
        NodeValue json = schema["properties"][port.Name];
        json = WithIfGiven(json, "x-connectable", change.Optional("connectable", NodeValueKind.Boolean));
        json = WithIfGiven(json, "x-configurable", change.Optional("configurable", NodeValueKind.Boolean));
        json = WithIfGiven(json, "x-label", change.Optional("label", NodeValueKind.String));

        // The default is read from the members themselves, because for this key alone null is a value rather than "not given".
        foreach (Member fallback in setting.Value.Members)
        {
            if (!fallback.Name.Equals("default", StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            foreach (Violation violation in SchemaValidator.Explain(port.Schema, fallback.Value, port.Name, GraphLimits.Default))
            {
                problems.Add(
                    ProblemKind.InvalidConfig,
                    violation.Offset,
                    $"In the override of '{type.Id}', the default of {violation}",
                    parameter: port.Name
                );
            }

            json = json.With("default", fallback.Value);
            schema = schema.With("required", NodeValue.CreateArray(schema.Find("required").Items.Where(name => name.Text != port.Name)));
        }

        return schema.With("properties", schema["properties"].With(port.Name, json));
    }

    private static NodeValue WithIfGiven(NodeValue json, string key, NodeValue value) => value.IsNull ? json : json.With(key, value);
}
