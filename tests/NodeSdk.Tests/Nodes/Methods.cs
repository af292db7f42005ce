using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Tests.Nodes;

/// <summary>Nodes that are static methods.</summary>
public static class Methods
{
    public readonly record struct Fraction(int Whole, int Rest);

    [NodeProcessor("test:long-division", NodeCategory.Processing, Pure = true)]
    public static (int Quotient, Fraction Exact) Divide(int a, [Range(1, 100)] int b = 2) => (a / b, new(a / b, a % b));

    [NodeProcessor("test:recombine", NodeCategory.Processing)]
    public static ValueTask<int> RecombineAsync(Fraction exact, int quotient) => new(exact.Whole + quotient + exact.Rest);
}
