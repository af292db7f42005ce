namespace NodeSdk.Hosting.Importing;

internal sealed class EdgeConverter(IReadOnlyDictionary<string, ImportedNode> nodes, Losses losses)
{
    /// <summary>Null for an edge that does not join two nodes. <paramref name="number"/> is its place in the file, from 1.</summary>
    public NodeValue Convert(ForeignEnd from, ForeignEnd to, ForeignObject json, int number)
    {
        if (Find(from) is not { } source || Find(to) is not { } target)
        {
            (string verb, string? id) = Find(from) is null ? ("starts", from.Node) : ("ends", to.Node);
            losses.Add(
                $"Edge {number} is only kept under the graph's {Losses.Key}, since it {verb} at {(id is null ? "no node" : $"{Wording.Quote(id)}, which is no node")}."
            );
            return default;
        }

        string? output = from.Port is null ? null : source.Mapping?.Output(from.Port) ?? from.Port;
        string? parameter = from.Port is null || to.Port is null ? null : target.Mapping?.Parameter(to.Port) ?? to.Port;
        (string start, string end) = (
            output is null ? source.Id : $"{source.Id}.{output}",
            parameter is null ? target.Id : $"{target.Id}.{parameter}"
        );
        string name = $"{Wording.Quote(start)} -> {Wording.Quote(end)}";

        // Without the edge its target would run regardless, so it stays for validation to point at.
        if (output is not null && source.Mapping?.MayHaveOutput(output) == false)
        {
            ListPort(name, $"{source.Mapping.Type.Id} has no output {Wording.Quote(output)}");
        }

        if (parameter is not null && target.Mapping is { } mapping && mapping.FindParameter(parameter) is not { IsConnectable: true })
        {
            ListPort(name, $"{mapping.Type.Id} has no connectable parameter {Wording.Quote(parameter)}");
        }

        var kept = new ObjectBuilder();
        if (parameter is null && to.Port is not null)
        {
            kept.Add("toPort", to.Port);
            losses.Add(
                $"Edge {name} only sets the order, and delivers nothing to the port {Wording.Quote(to.Port)}, since it starts at no output."
            );
        }
        else if (parameter is null && !to.IsControl && !from.IsControl)
        {
            losses.Add($"Edge {name} only sets the order, since it ends at no port; name the ports if it should deliver a value.");
        }

        kept.AddUnlessNull("keys", losses.KeepRest(json, "edge", name));
        var result = new ObjectBuilder { { "from", start }, { "to", end } };
        result.AddUnlessNull(Losses.Key, kept.BuildUnlessEmpty());
        return result.Build();
    }

    private ImportedNode? Find(ForeignEnd end) => end.Node is null ? null : nodes.GetValueOrDefault(end.Node);

    private void ListPort(string edge, string problem) =>
        losses.Add($"Edge {edge} cannot work, since {problem}; rename the port in the table of types, or change the edge.");
}
