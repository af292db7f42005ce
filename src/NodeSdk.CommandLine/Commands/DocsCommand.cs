using System.CommandLine;
using NodeSdk.CommandLine.Reference;

namespace NodeSdk.CommandLine.Commands;

/// <summary>The <c>docs</c> command, which prints a Markdown reference of the node types.</summary>
internal sealed class DocsCommand(CommandContext context)
    : DocumentCommand(context, "docs", "Print a Markdown reference of the node types.")
{
    protected override string Render(ParseResult parsed) => MarkdownReference.Render(Context.GetCatalog(parsed));
}
