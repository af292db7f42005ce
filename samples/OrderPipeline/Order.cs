using System.ComponentModel.DataAnnotations;

namespace OrderPipeline;

/// <summary>An order as the web shop sends it.</summary>
/// <param name="Id">The shop's number for it.</param>
/// <param name="Customer">Who placed it.</param>
/// <param name="ShipTo">The country that it goes to.</param>
/// <param name="Lines">What was ordered.</param>
/// <param name="Card">The payment provider's token for the card.</param>
public sealed record Order(
    [RegularExpression("A-[0-9]{4}")] string Id,
    Customer Customer,
    [RegularExpression("[A-Z]{2}")] string ShipTo,
    [MinLength(1), MaxLength(50)] IReadOnlyList<OrderLine> Lines,
    string Card
);

public sealed record Customer([EmailAddress] string Email, [RegularExpression("[A-Z]{2}")] string Country, Tier Tier = Tier.Standard);

public sealed record OrderLine([MinLength(1)] string Sku, [Range(1, 999)] int Quantity, [Range(0, 100_000)] decimal UnitPrice);

public enum Tier
{
    Standard,
    Gold,
}
