using System.CommandLine;
using NodeSdk.CommandLine.Reference;

namespace NodeSdk.CommandLine.Commands;

/// <summary>The <c>diagram</c> command, which prints a graph as a Mermaid flowchart.</summary>
internal sealed class DiagramCommand : DocumentCommand
{
    private readonly Argument<string> _graph = new("graph") { Description = "The graph file." };

    public DiagramCommand(CommandContext context)
        : base(context, "diagram", "Print a graph as a Mermaid flowchart.")
    {
        Add(_graph);
    }

    protected override string Render(ParseResult parsed)
    {
        GraphOptions options = Context.GetOptions(parsed);
        Graph graph = Graph.Load(parsed.GetRequiredValue(_graph), options.Limits);
        return MermaidDiagram.Render(graph.Resolve(Context.GetCatalog(parsed), options));
    }
}
