using NodeSdk.Checking;

namespace NodeSdk.CommandLine.Reference;

/// <summary>Draws a graph as a Mermaid flowchart. Control edges, error edges and the references of templates are dotted.</summary>
internal static class MermaidDiagram
{
    public static string Render(CheckedGraph graph)
    {
        // Shapes are numbered rather than named, since an id could be one of Mermaid's keywords.
        List<string> lines = [.. graph.Inputs.Select((input, i) => $"i{i}([\"{Escape(input.Name)}\"])")];
        foreach (GraphNode node in graph.Nodes)
        {
            string text = $"\"{Escape(node.Label ?? node.Id)}<br/>{Escape(node.Type!.Id)}\"";
            lines.Add(node.Outputs.All.Any(port => port.IsBranch) ? $"n{node.Index}{{{{{text}}}}}" : $"n{node.Index}[{text}]");
            foreach (Wire wire in node.Wires)
            {
                lines.Add(
                    Edge(wire.From, $"n{node.Index}", wire.Port < 0 ? null : node.Parameters[wire.Port].Name, isControl: wire.Port < 0)
                );
            }
        }

        for (int i = 0; i < graph.Outputs.Count; i++)
        {
            lines.Add($"o{i}([\"{Escape(graph.Outputs[i].Name)}\"])");
            lines.Add(Edge(graph.Outputs[i].From, $"o{i}", null, isControl: false));
        }

        return "flowchart LR\n" + string.Concat(lines.Select(line => $"  {line}\n"));
    }

    private static string Edge(Source from, string target, string? targetPort, bool isControl)
    {
        string? sourcePort = from switch
        {
            { Node: null } or { Port: Source.Completed } => null,
            { Port: Source.Error } => "error",
            _ => from.Node.Outputs[from.Port].Name,
        };
        string label = string.Join(" → ", new[] { sourcePort, targetPort }.OfType<string>().Distinct().Select(Escape));
        string arrow = isControl || from.Port == Source.Error ? "-.->" : "-->";
        return $"{(from.Node is null ? $"i{from.Port}" : $"n{from.Node.Index}")} {arrow}{(label.Length == 0 ? "" : $"|\"{label}\"|")} {target}";
    }

    /// <summary>Whatever could be markup becomes one of Mermaid's entity codes.</summary>
    private static string Escape(string text) =>
        text.Length == 0
            ? " "
            : string.Concat(
                text.EnumerateRunes()
                    .Select(rune =>
                        System.Text.Rune.IsLetterOrDigit(rune) || rune.Value is ' ' or '-' or '.' or ':'
                            ? rune.ToString()
                            : $"#{rune.Value};"
                    )
            );
}
