using static NodeSdk.Checking.KeyedObject;

namespace NodeSdk.Hosting.Importing;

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
            node.TakeName("id"),
            node.TakeName("type"),
            node.TakeText("label") ?? node.TakeText("name"),
            TakePosition(node) is { IsNull: false } position ? position : TakePosition(node.Open("position")),
            node.Take("params", NodeValueKind.Object)
        );

    public override (ForeignEnd From, ForeignEnd To) ReadEdge(ForeignObject edge) =>
        (new(edge.TakeName("from"), edge.TakeName("fromPort")), new(edge.TakeName("to"), edge.TakeName("toPort")));
}
