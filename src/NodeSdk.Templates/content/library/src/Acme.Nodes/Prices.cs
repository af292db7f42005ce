using System.ComponentModel.DataAnnotations;
using NodeSdk;

namespace Acme.Nodes;

public static class Prices
{
    /// <summary>Takes a percentage off a price.</summary>
    /// <param name="price">The price before the discount.</param>
    /// <param name="percent">How much to take off.</param>
    [NodeProcessor("id-namespace:discount", NodeCategory.Processing, Tags = ["price"], Pure = true)]
    public static decimal Discount(decimal price, [Range(0, 100)] int percent = 10) => price * (100 - percent) / 100;
}
