using System.CommandLine;
using NodeSdk.CommandLine.Output;
using NodeSdk.CommandLine.Reference;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Commands;

internal sealed class DescribeCommand : Command
{
    private readonly Argument<string> _id = new("id") { Description = "The id of a node type. Every version of it is shown." };

    public DescribeCommand(CommandContext host)
        : base("describe", "Show one node type with its ports.")
    {
        Add(_id);
        SetAction(parsed => Print(host.GetCatalog(parsed), parsed.GetRequiredValue(_id), host.Terminal.Out));
    }

    private static void Print(NodeCatalog catalog, string id, TextWriter output)
    {
        if (catalog.Find(id) is null)
        {
            throw new UserErrorException(
                $"error: Unknown node type {Wording.Quote(id)}.{NearestName.SuggestOrList(id, catalog.Types.Ids, "The catalog has")}"
            );
        }

        foreach (NodeDescriptor node in catalog.Types.VersionsOf(id).Select(catalog.DescriptorOf))
        {
            output.WriteLine(Wording.OneLine($"{node}: {node.Label}"));
            TextTable.Write(output, NodeFacts.Of(node).Select(string[] (fact) => [fact]), "  ");
            PrintPorts(output, "Parameters", PortRow.Of(node.Type.Parameters, areParameters: true));
            PrintPorts(output, "Outputs", PortRow.Of(node.Type.Outputs, areParameters: false));
            output.WriteLine();
        }
    }

    private static void PrintPorts(TextWriter output, string heading, List<PortRow> rows)
    {
        output.WriteLine();
        output.WriteLine(rows.Count == 0 ? $"{heading}: none" : $"{heading}:");
        TextTable.Write(output, rows.Select(string[] (row) => [row.Name, row.Type, row.Notes, row.Description]), "  ");
    }
}
