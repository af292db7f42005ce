using System.CommandLine;
using NodeSdk.Checking;
using NodeSdk.CommandLine.Reference;

namespace NodeSdk.CommandLine.Commands;

internal sealed class SchemaCommand(CommandContext host)
    : DocumentCommand(host, "schema", "Print a JSON Schema for graph files, so that a text editor completes types and config.")
{
    protected override string Render(ParseResult parsed) =>
        GraphFileSchema.Build(Host.GetCatalog(parsed)).ToJsonString(indented: true) + "\n";
}

internal sealed class DocsCommand(CommandContext host) : DocumentCommand(host, "docs", "Print a Markdown reference of the node types.")
{
    protected override string Render(ParseResult parsed) => MarkdownReference.Render(Host.GetCatalog(parsed));
}

internal sealed class LockCommand(CommandContext host)
    : DocumentCommand(host, "lock", "Record the node types' ports, so that a later build fails on a breaking change.", LockFile.Name)
{
    /// <summary>The build compares the types as their classes declare them, so overrides and presets are left out.</summary>
    protected override string Render(ParseResult parsed)
    {
        NodeType[] types =
        [
            .. Host.GetCatalog(parsed)
                .Select(node => node.Type.Origin)
                .Distinct()
                .Where(type => !type.Id.StartsWith("core:", StringComparison.Ordinal)),
        ];
        return types.Length > 0
            ? LockFile.Write(types).ToJsonString(indented: true) + "\n"
            : throw new UserErrorException(
                "error: There are no node types to lock, other than the standard ones. Name your library with --nodes."
            );
    }
}

internal sealed class DiagramCommand : DocumentCommand
{
    private readonly Argument<string> _graph = new("graph") { Description = "The graph file." };

    public DiagramCommand(CommandContext host)
        : base(host, "diagram", "Print a graph as a Mermaid flowchart.") => Add(_graph);

    protected override string Render(ParseResult parsed)
    {
        GraphOptions options = Host.GetOptions(parsed);
        return MermaidDiagram.Render(Graph.Load(parsed.GetRequiredValue(_graph), options.Limits).Resolve(Host.GetCatalog(parsed), options));
    }
}
