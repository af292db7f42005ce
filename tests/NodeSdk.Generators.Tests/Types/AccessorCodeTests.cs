namespace NodeSdk.Generators.Tests.Types;

/// <summary>A type whose constructor or setters have code comes back from a pause as it was, or the node fails.</summary>
[Trait("Speed", "Slow")]
public sealed class AccessorCodeTests
{
    [Theory]
    [InlineData(
        "public List<string> Roles { get; set; } = []; public string? Role { get => Roles.FirstOrDefault(); set => Roles = [value!]; }",
        "new T { Roles = [\"a\", \"b\"] }",
        "value.Roles.Count",
        "2"
    )]
    [InlineData(
        "public DateTime At { get; set; } public int Step { get; set { field = value; At = DateTime.UtcNow; } }",
        "new T { Step = 1, At = new(2020, 1, 1) }",
        "value.At.Year",
        "2020"
    )]
    [InlineData(
        "public int N { get; set => field = Math.Min(value, Max); } public int Max { get; set; } = 100;",
        "new T { Max = 500, N = 300 }",
        "value.N",
        "300"
    )]
    [InlineData(
        "int _n; public int N { get => Read(); set => Put(value); } int Read() => _n; void Put(int n) => _n = n;",
        "new T { N = 4 }",
        "value.N",
        "4"
    )]
    [InlineData(
        "public partial int N { get; set; } int _x; public partial int N { get => _x; set => _x = value; }",
        "new T { N = 4 }",
        "value.N",
        "4"
    )]
    [InlineData(
        "public int GivenB { get; init => field = value; } public int B { get; set; } public DateTime At { get; set; }",
        "new T { GivenB = 1, B = 2, At = DateTime.Now }",
        "value.B",
        "2"
    )]
    public async Task Setters_with_code_restore_the_value(string members, string make, string show, string expected)
    {
        var journey = new Journey($"public sealed partial class T {{ {members} }}", "T", make, $"{show}.ToString()");

        Assert.DoesNotContain("NODE034", journey.Warnings);
        Assert.Equal(expected, await journey.ResumeAsync());
        Assert.Equal(expected, await journey.ConfigureAsync(await journey.JsonAsync()));
    }

    [Fact]
    public async Task A_setter_may_change_config_but_not_a_value_that_it_has_accepted()
    {
        const string Type = """public sealed class T { public string Name { get; set => field = $"<{value}>"; } = ""; }""";
        var journey = new Journey(Type, "T", """new T { Name = "a" }""", "value.Name");

        Assert.Equal("<b>", await journey.ConfigureAsync(Samples.Value("{'name':'b'}")));
        Assert.Contains("'Name' of T", await journey.ResumeAsync());
    }

    [Theory]
    [InlineData("default", "{'value':0,'hasValue':false}", "False")]
    [InlineData("new T(0)", "{'value':0,'hasValue':true}", "True")]
    public Task A_default_struct_is_told_from_one_that_was_constructed(string make, string json, string expected)
    {
        const string Maybe =
            "public readonly struct T { public T(int value) => (Value, HasValue) = (value, true); public int Value { get; } public bool HasValue { get; } }";

        return new Journey(Maybe, "T", make, "value.HasValue.ToString()").AssertRoundTripsAsync(json, expected);
    }

    [Theory]
    [InlineData("public sealed record T(int X) { public int Twice { get; } = 2 * X; }", "new T(1) with { X = 5 }", "Twice")]
    [InlineData(
        "public sealed class T { public T(int x) { X = x; Ok = true; } T() { } public int X { get; } public bool Ok { get; } public static T Fail() => new(); }",
        "T.Fail()",
        "Ok"
    )]
    public async Task A_member_that_the_constructor_would_set_otherwise_is_an_error(string type, string make, string member) =>
        Assert.Contains($"'{member}' of T", await new Journey(type, "T", make, "\"\"").ResumeAsync());

    [Theory]
    [InlineData("public int First { get; } = x;", "First")]
    [InlineData("private readonly int _was = x; public bool HasChanged() => _was != X;", "_was")]
    public async Task The_first_value_of_a_member_that_can_change_is_state(string members, string member)
    {
        var journey = new Journey(
            $"public sealed class T(int x) {{ public int X {{ get; set; }} = x; {members} }}",
            "T",
            "new T(1) { X = 2 }",
            "\"\""
        );

        Assert.Equal(["NODE034"], journey.Warnings);
        Assert.Contains($"'{member}' of T", await journey.ResumeAsync());
    }
}
