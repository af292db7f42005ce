namespace NodeSdk.Nodes.Flow;

/// <summary>Brings the values of any ports together. Give it "join": "any" to take whichever arrive.</summary>
[NodeProcessor("core:merge", NodeCategory.Logic, Pure = true)]
internal sealed class Merge : INode<Merge.Parameters, Merge.Outputs>
{
    /// <summary>How the values are brought together.</summary>
    public enum MergeMode
    {
        List,
        First,
        Combine,
    }

    /// <param name="Values">The values: config first, and then in the order of the edges.</param>
    /// <param name="Mode">
    /// What to give: a list of the values; the first of them; or one array or object with the content of all, where a later member wins.
    /// </param>
    public readonly record struct Parameters([ExtraParameters] ParameterBag Values, [Configurable] MergeMode Mode = MergeMode.List);

    /// <param name="Value">The result.</param>
    public readonly record struct Outputs(NodeValue Value);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        NodeValue[] values = [.. p.Values.Select(pair => pair.Value)];
        return p.Mode switch
        {
            MergeMode.List => new Outputs(NodeValue.CreateArray(values)),
            MergeMode.First => new Outputs(values.FirstOrDefault()),
            _ => Combine(values),
        };
    }

    private static NodeResult<Outputs> Combine(NodeValue[] values)
    {
        if (values.All(value => value.Kind == NodeValueKind.Array))
        {
            return new Outputs(NodeValue.CreateArray(values.SelectMany(value => value.GetArray())));
        }

        if (values.All(value => value.Kind == NodeValueKind.Object))
        {
            IEnumerable<(string, NodeValue)> members = values
                .SelectMany(value => value.GetMembers())
                .GroupBy(member => member.Key)
                .Select(sameName => (sameName.Key, sameName.Last().Value));
            return new Outputs(NodeValue.CreateObject(members));
        }

        return new NodeError(NodeErrorCode.VALIDATION_ERROR, "To be combined, the values must all be arrays, or all be objects.");
    }
}
