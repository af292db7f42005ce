using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Tests.Nodes;

public enum Size
{
    Small,
    ExtraLarge,
}

public sealed record Line([RegularExpression("[A-Z]{3}")] string Sku, [Range(1, 99)] int Quantity = 1, Size? Size = null);

public sealed record Basket([MinLength(1), MaxLength(3)] IReadOnlyList<Line> Lines, [MinLength(2), MaxLength(4)] string? Note = null);

public readonly record struct Stamp(Guid Id, DateTimeOffset At, Size Size);

/// <summary>Hands on whatever it is given, typed.</summary>
[NodeProcessor("test:basket", NodeCategory.Data)]
public sealed class BasketEcho(Script script) : INode<BasketEcho.Parameters, BasketEcho.Outputs>
{
    public readonly record struct Parameters(
        [Connectable, Configurable] Basket Basket,
        [Connectable, Configurable, Secret, MinLength(8)] string? Token = null
    );

    public readonly record struct Outputs(Basket Basket, IReadOnlyList<Line> Lines, int Identity);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        script.Calls.Enqueue(context.NodeId);
        return new Outputs(p.Basket, p.Basket.Lines, System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(p.Basket));
    }
}

[NodeProcessor("test:bad-basket", NodeCategory.Data)]
public sealed class BadBasket : INode<None, BadBasket.Outputs>
{
    public readonly record struct Outputs(Basket Basket);

    public NodeResult<Outputs> Process(None p, NodeContext context) => new Outputs(new Basket([new Line("abc", 0), null!]));
}

[NodeProcessor("test:stamp", NodeCategory.Data)]
public sealed class StampEcho : INode<StampEcho.Ports, StampEcho.Ports>
{
    public readonly record struct Ports(
        [Connectable, Configurable] Stamp Stamp,
        [Connectable, Configurable] Guid? Id,
        [Connectable, Configurable] Size Size,
        [Connectable, Configurable] TimeSpan Wait,
        [Connectable, Configurable] float Ratio,
        [Connectable, Configurable] UInt128 Huge,
        [Connectable, Configurable, RegularExpression("[a-z]+"), MaxLength(9)] string Text
    );

    public NodeResult<Ports> Process(Ports p, NodeContext context) => p;
}

#pragma warning disable NODE027 // What happens to a mutable value is the subject here.
[NodeProcessor("test:append", NodeCategory.Data)]
public sealed class Append : INode<Append.Parameters, Append.Outputs>
{
    public readonly record struct Parameters(
        [Connectable, Configurable] List<int> Items,
        [Configurable] int Item,
        [Configurable] int Failures = 0
    );

    public readonly record struct Outputs(List<int> Items, List<int> Same);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        p.Items.Add(p.Item);
        return context.Attempt <= p.Failures ? new NodeError(NodeErrorCode.OPERATION_FAILED, "Not yet.") : new Outputs(p.Items, p.Items);
    }
}
#pragma warning restore NODE027
