using System.CommandLine;
using NodeSdk.CommandLine.Output;

namespace NodeSdk.CommandLine.Commands;

/// <summary>The <c>catalog</c> command, which lists the node types.</summary>
internal sealed class CatalogCommand : Command
{
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON, with each type's schemas." };

    public CatalogCommand(CommandContext context)
        : base("catalog", "List the node types.")
    {
        Add(_json);
        SetAction(parsed => Print(context.GetCatalog(parsed), parsed.GetValue(_json), context.Terminal.Out));
    }

    private static void Print(NodeCatalog catalog, bool asJson, TextWriter output)
    {
        if (asJson)
        {
            output.WriteLine(catalog.ToNodeValue().ToJsonString(indented: true));
            return;
        }

        string[] header = ["ID", "VERSION", "CATEGORY", "DESCRIPTION"];
        TextTable.Write(output, catalog.Select(ToRow).Prepend(header));
    }

    private static string[] ToRow(NodeDescriptor node)
    {
        string description = node.Description ?? node.Label;
        return [node.Id, node.Version, node.Category, node.IsDeprecated ? $"(deprecated) {description}" : description];
    }
}
