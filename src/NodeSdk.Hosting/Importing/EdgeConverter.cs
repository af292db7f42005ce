namespace NodeSdk.Hosting.Importing;

/// <summary>Converts the edges of a foreign graph, and reports what each loses.</summary>
/// <param name="nodes">The converted nodes, by their foreign ids.</param>
/// <param name="losses">Collects the reports.</param>
internal sealed class EdgeConverter(IReadOnlyDictionary<string, ImportedNode> nodes, Losses losses)
{
    /// <summary>Returns the NodeSdk edge, or JSON null if the foreign one does not join two nodes.</summary>
    /// <param name="from">Where the edge starts.</param>
    /// <param name="to">Where the edge ends.</param>
    /// <param name="json">The foreign edge, whose unread keys are kept.</param>
    /// <param name="number">Its place among the file's edges, counted from 1.</param>
    public NodeValue Convert(ForeignEnd from, ForeignEnd to, ForeignObject json, int number)
    {
        if (FindNode(from) is not { } source)
        {
            ReportLooseEnd(number, "starts", from.Node);
            return NodeValue.Null;
        }

        if (FindNode(to) is not { } target)
        {
            ReportLooseEnd(number, "ends", to.Node);
            return NodeValue.Null;
        }

        // An edge that starts at no output has no value to deliver, so it gets no parameter either.
        string? output = from.Port is null ? null : source.OutputName(from.Port);
        string? parameter = output is null || to.Port is null ? null : target.ParameterName(to.Port);
        string start = output is null ? source.Id : $"{source.Id}.{output}";
        string end = parameter is null ? target.Id : $"{target.Id}.{parameter}";
        string name = $"{Wording.Quote(start)} -> {Wording.Quote(end)}";

        // An edge with an unknown port stays, for validation to point at. Without it, its target would run regardless.
        if (output is not null && source.Mapping?.MayHaveOutput(output) == false)
        {
            ReportUnknownPort(name, $"{source.Mapping.Type.Id} has no output {Wording.Quote(output)}");
        }

        if (parameter is not null && target.Mapping is { } mapping && mapping.FindParameter(parameter) is not { IsConnectable: true })
        {
            ReportUnknownPort(name, $"{mapping.Type.Id} has no connectable parameter {Wording.Quote(parameter)}");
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

        kept.AddUnlessNull("keys", losses.KeepUnread(json, "edge", name));

        var result = new ObjectBuilder { { "from", start }, { "to", end } };
        result.AddUnlessNull(Losses.Key, kept.BuildUnlessEmpty());
        return result.Build();
    }

    private ImportedNode? FindNode(ForeignEnd end) => end.Node is null ? null : nodes.GetValueOrDefault(end.Node);

    private void ReportLooseEnd(int number, string verb, string? nodeId)
    {
        string place = nodeId is null ? "no node" : $"{Wording.Quote(nodeId)}, which is no node";
        losses.Add($"Edge {number} is only kept under the graph's {Losses.Key}, since it {verb} at {place}.");
    }

    private void ReportUnknownPort(string edge, string problem) =>
        losses.Add($"Edge {edge} cannot work, since {problem}; rename the port in the table of types, or change the edge.");
}
