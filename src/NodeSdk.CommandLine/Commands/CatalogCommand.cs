using System.CommandLine;
using NodeSdk.CommandLine.Output;

namespace NodeSdk.CommandLine.Commands;

internal sealed class CatalogCommand : Command
{
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON, with each type's schemas." };

    public CatalogCommand(CommandContext host)
        : base("catalog", "List the node types.")
    {
        Add(_json);
        SetAction(parsed => Print(host.GetCatalog(parsed), parsed.GetValue(_json), host.Terminal.Out));
    }

    private static void Print(NodeCatalog catalog, bool asJson, TextWriter output)
    {
        if (asJson)
        {
            output.WriteLine(catalog.ToNodeValue().ToJsonString(indented: true));
            return;
        }

        TextTable.Write(
            output,
            [
                ["ID", "VERSION", "CATEGORY", "DESCRIPTION"],
                .. catalog.Select(
                    string[] (node) =>
                        [
                            node.Id,
                            node.Version,
                            node.Category,
                            (node.IsDeprecated ? "(deprecated) " : "") + (node.Description ?? node.Label),
                        ]
                ),
            ]
        );
    }
}
