using System.Text;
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
            string shape = $"n{node.Index}";
            string text = $"\"{Escape(node.Label ?? node.Id)}<br/>{Escape(node.Type!.Id)}\"";
            bool hasBranches = node.Outputs.All.Any(port => port.IsBranch);
            lines.Add(hasBranches ? shape + "{{" + text + "}}" : $"{shape}[{text}]");
            foreach (IncomingEdge edge in node.IncomingEdges)
            {
                bool isControl = edge.Port < 0;
                string? targetPort = isControl ? null : node.Parameters[edge.Port].Name;
                lines.Add(DrawEdge(edge.From, shape, targetPort, isControl));
            }
        }

        for (int i = 0; i < graph.Outputs.Count; i++)
        {
            lines.Add($"o{i}([\"{Escape(graph.Outputs[i].Name)}\"])");
            lines.Add(DrawEdge(graph.Outputs[i].From, $"o{i}", targetPort: null, isControl: false));
        }

        return "flowchart LR\n" + string.Concat(lines.Select(line => $"  {line}\n"));
    }

    private static string DrawEdge(Source from, string target, string? targetPort, bool isControl)
    {
        string source = from.Node is null ? $"i{from.Port}" : $"n{from.Node.Index}";
        string? sourcePort = from switch
        {
            { Node: null } or { Port: Source.Completed } => null,
            { Port: Source.Error } => "error",
            _ => from.Node.Outputs[from.Port].Name,
        };
        string label = string.Join(" → ", new[] { sourcePort, targetPort }.OfType<string>().Distinct().Select(Escape));
        string arrow = isControl || from.Port == Source.Error ? "-.->" : "-->";
        return label.Length == 0 ? $"{source} {arrow} {target}" : $"{source} {arrow}|\"{label}\"| {target}";
    }

    /// <summary>Replaces whatever could be markup with Mermaid's entity codes, and empty text with a space.</summary>
    private static string Escape(string text) => text.Length == 0 ? " " : string.Concat(text.EnumerateRunes().Select(EscapeRune));

    private static string EscapeRune(Rune rune)
    {
        bool isPlain = Rune.IsLetterOrDigit(rune) || rune.Value is ' ' or '-' or '.' or ':';
        return isPlain ? rune.ToString() : $"#{rune.Value};";
    }
}
