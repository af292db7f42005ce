using static NodeSdk.Checking.KeyedObject;

namespace NodeSdk.Hosting.Importing;

/// <summary>Reads NetPad's graphs, whose nodes have <c>params</c>, <c>x</c> and <c>y</c>.</summary>
internal sealed class NetPadFormat : ForeignFormat
{
    public override string Name => "netpad";

    public override string Types =>
        """
            { "text": "core:note" }
            """;

    public override bool Matches(ForeignDocument document) =>
        document.Nodes.Any(node => !Find(node, "params").IsNull || (Find(node, "x").IsNumber && Find(node, "y").IsNumber))
        || document.Edges.Any(edge => !Find(edge, "fromPort").IsNull || !Find(edge, "toPort").IsNull);

    public override ForeignNode ReadNode(ForeignObject node) =>
        new(
            Id: node.TakeName("id"),
            Type: node.TakeName("type"),
            Label: node.TakeText("label") ?? node.TakeText("name"),
            Position: TakeOwnOrNestedPosition(node),
            Settings: node.Take("params", NodeValueKind.Object)
        );

    public override (ForeignEnd From, ForeignEnd To) ReadEdge(ForeignObject edge)
    {
        var from = new ForeignEnd(edge.TakeName("from"), edge.TakeName("fromPort"));
        var to = new ForeignEnd(edge.TakeName("to"), edge.TakeName("toPort"));
        return (from, to);
    }

    private static NodeValue TakeOwnOrNestedPosition(ForeignObject node)
    {
        NodeValue own = TakePosition(node);
        return own.IsNull ? TakePosition(node.Open("position")) : own;
    }
}
