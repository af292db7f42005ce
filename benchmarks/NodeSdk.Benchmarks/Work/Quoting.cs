using System.ComponentModel.DataAnnotations;
using NodeSdk;

namespace Benchmarks.Work;

public sealed record Line([MinLength(1)] string Sku, [Range(1, 999)] int Quantity, [Range(0, 100_000)] decimal Price);

public sealed record Basket(
    [MinLength(1)] string Customer,
    [MinLength(2), MaxLength(2)] string Country,
    [MinLength(1)] IReadOnlyList<Line> Lines
);

public sealed record Quote(string Title, decimal Net, decimal Tax);

public readonly record struct Amount(decimal Value);

/// <summary>
/// Realistic work, with decimals, strings and records: a basket is checked, totalled, perhaps discounted, taxed and quoted.
/// </summary>
public static class Quoting
{
    /// <summary>Does the graph's work in plain C#, including the checks that the attributes of the records ask for.</summary>
    public static Quote ByHand(Basket basket)
    {
        if (basket is not { Customer.Length: >= 1, Country.Length: 2, Lines.Count: >= 1 })
        {
            throw new ArgumentException("The basket is not valid.", nameof(basket));
        }

        for (int i = 0; i < basket.Lines.Count; i++)
        {
            if (basket.Lines[i] is not { Sku.Length: >= 1, Quantity: >= 1 and <= 999, Price: >= 0 and <= 100_000 })
            {
                throw new ArgumentException("A line is not valid.", nameof(basket));
            }
        }

        decimal total = Total(basket);
        decimal net = total > 100 ? Discount(total, 8) : total;
        return Write(basket.Customer, net, Tax(net, basket.Country));
    }

    public static decimal Total(Basket basket)
    {
        decimal total = 0;
        for (int i = 0; i < basket.Lines.Count; i++)
        {
            total += basket.Lines[i].Quantity * basket.Lines[i].Price;
        }

        return total;
    }

    public static decimal Discount(decimal amount, int percent) => decimal.Round(amount * (100 - percent) / 100, 2);

    public static decimal Tax(decimal amount, string country)
    {
        decimal rate = country switch
        {
            "FI" => 0.255m,
            "DE" => 0.19m,
            _ => 0.2m,
        };
        return decimal.Round(amount * rate, 2);
    }

    public static Quote Write(string customer, decimal net, decimal tax) => new("Quote for " + customer, net, tax);
}

[NodeProcessor("bench:total", NodeCategory.Processing)]
public sealed class TotalNode : INode<TotalNode.Parameters, TotalNode.Outputs>
{
    public readonly record struct Parameters([Connectable] Basket Basket);

    public readonly record struct Outputs(decimal Total, string Customer, string Country);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        new Outputs(Quoting.Total(p.Basket), p.Basket.Customer, p.Basket.Country);
}

[NodeProcessor("bench:threshold", NodeCategory.Logic)]
public sealed class ThresholdNode : INode<ThresholdNode.Parameters, ThresholdNode.Outputs>
{
    public readonly record struct Parameters([Connectable] decimal Value, [Configurable] decimal Limit);

    public readonly record struct Outputs(Branch<decimal> Above = default, Branch<decimal> Within = default);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        p.Value > p.Limit ? new Outputs(Above: Branch.Take(p.Value)) : new Outputs(Within: Branch.Take(p.Value));
}

[NodeProcessor("bench:discount", NodeCategory.Processing)]
public sealed class DiscountNode : INode<DiscountNode.Parameters, Amount>
{
    public readonly record struct Parameters([Connectable] decimal Value, [Configurable, Range(0, 100)] int Percent);

    public NodeResult<Amount> Process(Parameters p, NodeContext context) => new Amount(Quoting.Discount(p.Value, p.Percent));
}

[NodeProcessor("bench:tax", NodeCategory.Processing)]
public sealed class TaxNode : INode<TaxNode.Parameters, Amount>
{
    public readonly record struct Parameters([Connectable] decimal Value, [Connectable] string Country);

    public NodeResult<Amount> Process(Parameters p, NodeContext context) => new Amount(Quoting.Tax(p.Value, p.Country));
}

[NodeProcessor("bench:quote", NodeCategory.Outputs)]
public sealed class QuoteNode : INode<QuoteNode.Parameters, QuoteNode.Outputs>
{
    public readonly record struct Parameters([Connectable] string Customer, [Connectable] decimal Net, [Connectable] decimal Tax);

    public readonly record struct Outputs(Quote Quote);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(Quoting.Write(p.Customer, p.Net, p.Tax));
}
