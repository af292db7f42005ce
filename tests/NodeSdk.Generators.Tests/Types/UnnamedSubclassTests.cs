namespace NodeSdk.Generators.Tests.Types;

/// <summary>A class that its polymorphic base type does not name is copied like any other, and gets a warning.</summary>
[Trait("Speed", "Slow")]
public sealed class UnnamedSubclassTests
{
    private const string Implementers = """
        [JsonDerivedType(typeof(Card), "card")] public interface IPayment;
        public sealed record Card : IPayment;
        public sealed class Cash : IPayment { public int Count { get; set; } }
        """;

    [Fact]
    public Task An_unnamed_class_behind_an_interface_is_copied() =>
        new Journey(Implementers, "IPayment", "new Cash()", "(((Cash)value).Count++).ToString()").AssertArrivesOnEveryPathAsync("0");

    [Fact]
    public void An_unnamed_class_behind_an_interface_gets_a_warning() =>
        Assert.Contains("NODE034", new Journey(Implementers, "IPayment", "new Cash()", "\"\"").Warnings);

    [Theory]
    [InlineData("FallBackToBaseType")]
    [InlineData("FallBackToNearestAncestor")]
    public void A_class_that_would_fall_back_to_an_abstract_one_gets_a_warning(string handling)
    {
        string types = $"""
            [JsonPolymorphic(UnknownDerivedTypeHandling = JsonUnknownDerivedTypeHandling.{handling}), JsonDerivedType(typeof(Card), "card")]
            public abstract record Payment;
            public sealed record Card : Payment;
            public sealed record Cash : Payment;
            """;

        Assert.Contains("NODE034", new Journey(types, "Payment", "new Cash()", "\"\"").Warnings);
    }
}
