using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>Converts the nodes of a foreign graph, and reports what each loses.</summary>
internal sealed class NodeConverter(NodeIdAllocator ids, TypeMapper types, Losses losses)
{
    private const string NoType = "unknown";

    /// <summary>The nodes converted so far, by their foreign ids. If two have the same id, it holds the first.</summary>
    public Dictionary<string, ImportedNode> Imported { get; } = [];

    public NodeValue Convert(ForeignNode foreign, ForeignObject json)
    {
        var node = new ImportedNode(ids.Allocate(foreign.Id), foreign.Type is null ? null : types.Find(foreign.Type));
        string name = Wording.Quote(node.Id);
        Register(foreign.Id, node, name);
        ReportType(foreign.Type, node.Mapping, name);
        (NodeValue config, NodeValue unused) = ConvertSettings(foreign.Settings, node.Mapping, name);

        var kept = new ObjectBuilder();
        kept.AddUnlessNull("id", foreign.Id == node.Id ? null : foreign.Id);
        kept.AddUnlessNull("settings", unused);
        kept.AddUnlessNull("keys", losses.KeepUnread(json, "node", name));

        var result = new ObjectBuilder { { "id", node.Id }, { "type", node.Mapping?.Type.Id ?? foreign.Type ?? NoType } };
        result.AddUnlessNull("version", node.Mapping?.Version ?? NodeValue.Null);
        result.AddUnlessNull("label", foreign.Label);
        result.AddUnlessNull("position", foreign.Position);
        result.AddUnlessNull("config", config);
        result.AddUnlessNull(Losses.Key, kept.BuildUnlessEmpty());
        return result.Build();
    }

    /// <summary>
    /// Escapes each <c>{{</c> so that it stays text. A literal parameter needs this too: it refuses references, but its braces are still
    /// parsed.
    /// </summary>
    private static NodeValue EscapeBraces(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.String => value.Text!.Replace("{{", "{{ \"{{\" }}", StringComparison.Ordinal),
            NodeValueKind.Array => NodeValue.FromItems(Array.ConvertAll(value.Items, EscapeBraces)),
            NodeValueKind.Object => NodeValue.FromMembers(
                Array.ConvertAll(value.Members, member => member with { Value = EscapeBraces(member.Value) })
            ),
            _ => value,
        };

    /// <summary>Adds a node to <see cref="Imported"/> if it is the first with its foreign id, and reports any change of id.</summary>
    private void Register(string? foreignId, ImportedNode node, string name)
    {
        if (foreignId is null)
        {
            losses.Add($"A node has no id, and is now {name}.");
        }
        else if (!Imported.TryAdd(foreignId, node))
        {
            losses.Add(
                $"Another node has the id {Wording.Quote(foreignId)}, so the later one is now {name}, and every edge stays with the first."
            );
        }
        else if (node.Id != foreignId)
        {
            losses.Add($"Node {Wording.Quote(foreignId)} is now {name}, since an id holds no dot and is not 'inputs'.");
        }
    }

    private void ReportType(string? foreignType, TypeMapping? mapping, string name)
    {
        if (foreignType is null)
        {
            losses.Add($"Node {name} has no type, and stays as '{NoType}'; give it one, or remove it.");
        }
        else if (mapping is null)
        {
            losses.Add(
                $"Node {name} keeps its type {Wording.Quote(foreignType)}, which maps to no NodeSdk type; "
                    + "add that to the table of types, or replace the node."
            );
        }
        else if (mapping.Note is { Length: > 0 } note)
        {
            string difference = Wording.OneLine(note.TrimEnd('.'));
            losses.Add($"Node {name} is now a {mapping.Type.Id}, which may differ from {Wording.Quote(foreignType)}: {difference}.");
        }
    }

    /// <summary>Divides a node's settings into its NodeSdk config and those that the NodeSdk type cannot use.</summary>
    private (NodeValue Config, NodeValue Unused) ConvertSettings(NodeValue settings, TypeMapping? mapping, string nodeName)
    {
        var config = new ObjectBuilder();
        var unused = new ObjectBuilder();
        HashSet<string> configured = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, NodeValue value, _) in settings.Members)
        {
            string parameter = mapping?.ParameterName(name) ?? name;
            if (mapping is not null && FindReasonToSkip(parameter, mapping, configured) is { } reason)
            {
                unused.Add(name, value);
                losses.Add($"The setting {Wording.Quote(name)} of node {nodeName} is only kept under {Losses.Key}, since {reason}.");
                continue;
            }

            configured.Add(parameter);
            if (TemplateParser.MayHoldTemplate(value))
            {
                config.Add(parameter, EscapeBraces(value));
                losses.Add(
                    $"The setting {Wording.Quote(name)} of node {nodeName} holds '{{{{', which stays plain text; "
                        + "if it was a template, write it again as one of NodeSdk's."
                );
            }
            else
            {
                config.Add(parameter, value);
            }
        }

        return (config.BuildUnlessEmpty(), unused.BuildUnlessEmpty());
    }

    private static string? FindReasonToSkip(string parameter, TypeMapping mapping, HashSet<string> configured) =>
        mapping.FindParameter(parameter) switch
        {
            null => $"{mapping.Type.Id} has no such parameter",
            { IsConfigurable: false } port => $"the parameter '{port.Name}' of {mapping.Type.Id} is not configurable",
            _ when configured.Contains(parameter) => $"an earlier setting gives {Wording.Quote(parameter)} its value",
            _ => null,
        };
}
