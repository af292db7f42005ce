using BenchmarkDotNet.Attributes;
using Benchmarks.Work;

namespace Benchmarks.Shapes;

/// <summary>Measures a graph of five nodes and a branch that quotes baskets of one to eight lines.</summary>
public class Realistic
{
    private static readonly Basket[] Baskets = [.. Enumerable.Range(1, 8).Select(CreateBasket)];

    private readonly QuoteGraph _graph = new();
    private int _next;

    private Basket Next => Baskets[++_next & 7];

    [GlobalSetup]
    public async Task CheckThatBothAgreeAsync()
    {
        foreach (Basket basket in Baskets)
        {
            if (Quoting.ByHand(basket) != (await _graph.RunAsync(new(basket))).Outputs.Quote.Value)
            {
                throw new InvalidOperationException($"The contenders disagree on {basket}.");
            }
        }
    }

    [Benchmark(Baseline = true)]
    public ValueTask<Quote> ByHand() => new(Quoting.ByHand(Next));

    [Benchmark]
    public async ValueTask<Quote> Generated() => (await _graph.RunAsync(new(Next))).Outputs.Quote.Value;

    private static Basket CreateBasket(int size)
    {
        Line[] lines = [.. Enumerable.Range(1, size).Select(i => new Line($"SKU-{i}", i, 4.99m * i))];
        return new Basket($"Customer {size}", size % 2 == 0 ? "FI" : "DE", lines);
    }
}
