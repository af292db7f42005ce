using System.CommandLine;
using NodeSdk.CommandLine.Reference;

namespace NodeSdk.CommandLine.Commands;

/// <summary>The <c>schema</c> command, which prints a JSON Schema for graph files.</summary>
internal sealed class SchemaCommand(CommandContext context)
    : DocumentCommand(context, "schema", "Print a JSON Schema for graph files, so that a text editor completes types and config.")
{
    protected override string Render(ParseResult parsed) =>
        GraphFileSchema.Build(Context.GetCatalog(parsed)).ToJsonString(indented: true) + "\n";
}
