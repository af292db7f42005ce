using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>A node as its edges need to know it. One of an unmapped type has no <paramref name="Mapping"/>.</summary>
internal sealed record ImportedNode(string Id, TypeMapping? Mapping);

internal sealed class NodeConverter(NodeIds ids, TypeMapper types, Losses losses)
{
    private const string NoType = "unknown";

    /// <summary>The nodes so far, by their foreign ids. Of two with the same id, edges mean the first.</summary>
    public Dictionary<string, ImportedNode> Imported { get; } = [];

    public NodeValue Convert(ForeignNode foreign, ForeignObject json)
    {
        var node = new ImportedNode(ids.Give(foreign.Id), foreign.Type is null ? null : types.Find(foreign.Type));
        string name = Wording.Quote(node.Id);
        ListId(foreign.Id, name, isRepeat: foreign.Id is not null && !Imported.TryAdd(foreign.Id, node));
        ListType(foreign.Type, node.Mapping, name);
        (NodeValue config, NodeValue unused) = ConvertSettings(foreign.Settings, node.Mapping, name);

        var kept = new ObjectBuilder();
        kept.AddUnlessNull("id", foreign.Id == node.Id ? null : foreign.Id);
        kept.AddUnlessNull("settings", unused);
        kept.AddUnlessNull("keys", losses.KeepRest(json, "node", name));

        var result = new ObjectBuilder { { "id", node.Id }, { "type", node.Mapping?.Type.Id ?? foreign.Type ?? NoType } };
        result.AddUnlessNull("version", node.Mapping?.Version ?? default);
        result.AddUnlessNull("label", foreign.Label);
        result.AddUnlessNull("position", foreign.Position);
        result.AddUnlessNull("config", config);
        result.AddUnlessNull(Losses.Key, kept.BuildUnlessEmpty());
        return result.Build();
    }

    /// <summary>A literal parameter needs this too: it refuses references, but its braces are still read.</summary>
    private static NodeValue Escape(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.String => value.Text!.Replace("{{", "{{ \"{{\" }}", StringComparison.Ordinal),
            NodeValueKind.Array => NodeValue.FromItems(Array.ConvertAll(value.Items, Escape)),
            NodeValueKind.Object => NodeValue.FromMembers(
                Array.ConvertAll(value.Members, member => member with { Value = Escape(member.Value) })
            ),
            _ => value,
        };

    private void ListId(string? foreign, string name, bool isRepeat)
    {
        if (foreign is null)
        {
            losses.Add($"A node has no id, and is now {name}.");
        }
        else if (isRepeat)
        {
            losses.Add(
                $"Another node has the id {Wording.Quote(foreign)}, so the later one is now {name}, and every edge stays with the first."
            );
        }
        else if (Imported[foreign].Id != foreign)
        {
            losses.Add($"Node {Wording.Quote(foreign)} is now {name}, since an id holds no dot and is not 'inputs'.");
        }
    }

    private void ListType(string? foreign, TypeMapping? mapping, string name)
    {
        if (foreign is null)
        {
            losses.Add($"Node {name} has no type, and stays as '{NoType}'; give it one, or remove it.");
        }
        else if (mapping is null)
        {
            losses.Add(
                $"Node {name} keeps its type {Wording.Quote(foreign)}, which maps to no NodeSdk type; add that to the table of types, or replace the node."
            );
        }
        else if (mapping.Note is { Length: > 0 } note)
        {
            losses.Add(
                $"Node {name} is now a {mapping.Type.Id}, which may differ from {Wording.Quote(foreign)}: {Wording.OneLine(note.TrimEnd('.'))}."
            );
        }
    }

    private (NodeValue Config, NodeValue Unused) ConvertSettings(NodeValue settings, TypeMapping? mapping, string node)
    {
        (ObjectBuilder config, ObjectBuilder unused, HashSet<string> given) = ([], [], new(StringComparer.OrdinalIgnoreCase));
        foreach ((string name, NodeValue value, _) in settings.Members)
        {
            string parameter = mapping?.Parameter(name) ?? name;
            string? obstacle =
                mapping is null ? null
                : mapping.FindParameter(parameter) is not { } port ? $"{mapping.Type.Id} has no such parameter"
                : !port.IsConfigurable ? $"the parameter '{port.Name}' of {mapping.Type.Id} is not configurable"
                : !given.Add(parameter) ? $"an earlier setting gives {Wording.Quote(parameter)} its value"
                : null;
            if (obstacle is not null)
            {
                unused.Add(name, value);
                losses.Add($"The setting {Wording.Quote(name)} of node {node} is only kept under {Losses.Key}, since {obstacle}.");
            }
            else if (TemplateParser.MayHoldTemplate(value))
            {
                config.Add(parameter, Escape(value));
                losses.Add(
                    $"The setting {Wording.Quote(name)} of node {node} holds '{{{{', which stays plain text; if it was a template, write it again as one of NodeSdk's."
                );
            }
            else
            {
                config.Add(parameter, value);
            }
        }

        return (config.BuildUnlessEmpty(), unused.BuildUnlessEmpty());
    }
}
