using System.CommandLine;
using NodeSdk.CommandLine.Output;
using NodeSdk.CommandLine.Reference;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Commands;

/// <summary>The <c>describe</c> command, which shows one node type with its ports.</summary>
internal sealed class DescribeCommand : Command
{
    private readonly Argument<string> _id = new("id") { Description = "The id of a node type. Every version of it is shown." };

    public DescribeCommand(CommandContext context)
        : base("describe", "Show one node type with its ports.")
    {
        Add(_id);
        SetAction(parsed => Print(context.GetCatalog(parsed), parsed.GetRequiredValue(_id), context.Terminal.Out));
    }

    private static void Print(NodeCatalog catalog, string id, TextWriter output)
    {
        if (catalog.Find(id) is null)
        {
            string suggestion = NearestName.SuggestOrList(id, catalog.Types.Ids, "The catalog has");
            throw new UserErrorException($"error: Unknown node type {Wording.Quote(id)}.{suggestion}");
        }

        foreach (NodeDescriptor node in catalog.Types.VersionsOf(id).Select(catalog.DescriptorOf))
        {
            output.WriteLine(Wording.OneLine($"{node}: {node.Label}"));
            TextTable.Write(output, NodeFacts.Of(node).Select(string[] (fact) => [fact]), indent: "  ");
            PrintPorts(output, "Parameters", PortTable.ForParameters(node.Type.Parameters));
            PrintPorts(output, "Outputs", PortTable.ForOutputs(node.Type.Outputs));
            output.WriteLine();
        }
    }

    private static void PrintPorts(TextWriter output, string heading, List<PortRow> rows)
    {
        output.WriteLine();
        output.WriteLine(rows.Count == 0 ? $"{heading}: none" : $"{heading}:");
        TextTable.Write(output, rows.Select(string[] (row) => [row.Name, row.Type, row.Notes, row.Description]), indent: "  ");
    }
}
