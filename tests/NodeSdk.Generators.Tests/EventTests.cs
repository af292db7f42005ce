namespace NodeSdk.Generators.Tests;

/// <summary>Tests the diagnostics and the generated code for application events.</summary>
public class EventTests
{
    private const string Marked = "[NodeSdk.Hosting.ApplicationEvent(\"shop:sold\")] ";

    [Theory]
    [InlineData(Marked + "abstract record Sold;", "NODE050")]
    [InlineData(Marked + "record Sold<T>(T Item);", "NODE050")]
    [InlineData(Marked + "static class Sold;", "NODE050")]
    [InlineData("class Outer { " + Marked + "private record Sold; }", "NODE050")]
    [InlineData(Marked + "record Sold(Action Callback);", "NODE020")]
    public void A_type_that_cannot_be_an_event_gets_its_diagnostic_and_no_other(string source, string code) =>
        Assert.Equal(
            code,
            new TestProject("namespace Shop; " + source) { HasHost = true }
                .SingleDiagnostic()
                .Id
        );

    [Fact]
    public void An_event_with_nested_records_and_a_member_called_error_builds_and_is_in_the_catalog_of_a_project_that_uses_it()
    {
        const string Source = $$"""
            namespace Shop;
            public enum Size { Small }
            public record Line(Size Size, Line? Next);
            {{Marked}}readonly record struct Sold(IReadOnlyList<Line> Lines, string? Error);
            """;
        Built library = new TestProject(Source) { HasHost = true }.BuildClean();
        Assert.Contains("\"required\": [\"lines\", \"error\"]", library.GeneratedText("EventDeclaration"));

        var user = new TestProject
        {
            Name = "User",
            Libraries = [library],
            HasHost = true,
        };
        Assert.NotEmpty(user.BuildClean().Catalog);
    }
}
