namespace Shop;

public enum Size { Small, Large }

public sealed record Part(Size Size, Part? Inner);

[NodeProcessor("shop:locked", "data", Version = "1.2.0")]
public sealed class Locked : INode<Locked.Parameters, Locked.Outputs>
{
    public sealed record Parameters([Connectable] string Name, [Connectable] IReadOnlyList<Part> Parts, [Configurable, Range(0, 100)] int Percent = 10);

    public sealed record Outputs(decimal Total, string? Note);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new NodeError("NONE", "Only its ports matter.");
}
