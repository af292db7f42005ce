namespace NodeSdk.Generators.Tests;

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
            Assert
                .Single(
                    new TestProject("namespace Shop; " + source) { HasHost = true }
                        .Build()
                        .Diagnostics
                )
                .Id
        );

    [Fact]
    public void An_event_with_nested_records_and_a_member_called_error_builds_and_is_in_the_catalog_of_a_project_that_uses_it()
    {
        Built library = new TestProject(
            "namespace Shop; public enum Size { Small } public record Line(Size Size, Line? Next); "
                + Marked
                + "readonly record struct Sold(IReadOnlyList<Line> Lines, string? Error);"
        )
        {
            HasHost = true,
        }
            .Build()
            .Clean();
        Assert.Contains(
            "\"required\": [\"lines\", \"error\"]",
            library
                .Generated.GeneratedSources.Single(source => source.HintName.StartsWith("Event", StringComparison.Ordinal))
                .SourceText.ToString()
        );
        Assert.NotEmpty(
            new TestProject
            {
                Name = "User",
                Libraries = [library],
                HasHost = true,
            }
                .Build()
                .Clean()
                .Catalog
        );
    }
}
