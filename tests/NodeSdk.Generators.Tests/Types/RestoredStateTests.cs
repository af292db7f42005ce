namespace NodeSdk.Generators.Tests.Types;

/// <summary>State that is easy to overlook comes back from JSON as it was, or there is a warning and an error.</summary>
public sealed class RestoredStateTests
{
    private const string OmitZero = "[JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]";

    [Theory]
    [InlineData("null", "[]", "0")]
    [InlineData("null", "[1, 2]", "2")]
    [InlineData("[1]", "null", "")]
    public async Task A_collection_with_a_private_setter_may_be_null_before_or_after(string initial, string given, string expected)
    {
        string type = $$"""
            public sealed class T { public List<int>? Items { get; private set; } = {{initial}}; public static T Of() => new() { Items = {{given}} }; }
            """;

        Assert.Equal(expected, await new Journey(type, "T", "T.Of()", """$"{value.Items?.Count}" """).ResumeAsync());
    }

    [Theory]
    [InlineData("Part?", "new(1)", "null")]
    [InlineData("IReadOnlyList<Part>", "[new(1)]", "[]")]
    [InlineData("IReadOnlyList<Part>?", "null", "[]")]
    public async Task An_emptied_member_that_nothing_can_set_does_not_get_its_initial_value(string type, string initial, string given)
    {
        string types = $$"""
            public sealed record Part(int N);
            public sealed class T { public {{type}} Kept { get; private set; } = {{initial}}; public static T Of() => new() { Kept = {{given}} }; }
            """;

        Assert.Matches("^error: .*'Kept' of T", await new Journey(types, "T", "T.Of()", "\"rebuilt\"").ResumeAsync());
    }

    [Fact]
    public async Task An_included_private_property_that_nothing_can_set_is_compared()
    {
        const string Type = """
            public sealed class T { public T() { } private T(int n) => N = n; [JsonInclude] private int N { get; } public static T Of() => new(7); }
            """;

        Assert.Matches("^error: .*'N' of T", await new Journey(Type, "T", "T.Of()", "\"rebuilt\"").ResumeAsync());
    }

    [Theory]
    [InlineData("Part", "new Part(1)", true)]
    [InlineData("System.Text.Json.Nodes.JsonNode", "1", true)]
    [InlineData("System.Text.Json.Nodes.JsonNode", "1", false)]
    [InlineData("System.Net.IPAddress", "System.Net.IPAddress.Loopback", false)]
    public async Task A_private_object_is_state(string type, string content, bool inLibrary)
    {
        string types = $$"""
            public sealed record Part(int N);
            public sealed class T { private {{type}}? _kept; public int N { get; init; } public T Keep({{type}} kept) { _kept = kept; return this; } }
            """;
        Journey journey = Declare(types, inLibrary, $"new T().Keep({content})", "\"rebuilt\"");

        Assert.Contains("NODE034", journey.Warnings);
        Assert.Matches("^error: .*'_kept' of T", await journey.ResumeAsync());
    }

    [Fact]
    public async Task A_subclass_in_a_library_is_warned_of_and_copied()
    {
        const string Types = "public record T; public sealed record Basket(List<int> Items) : T;";
        Journey journey = Declare(Types, inLibrary: true, "new Basket([1])", """$"{((Basket)value).Items.Remove(1)}" """);

        Assert.Contains("NODE034", journey.Warnings);
        await journey.AssertArrivesOnEveryPathAsync("True");
    }

    [Theory]
    [InlineData(OmitZero + "public int N { get; init; } = 5;", true)]
    [InlineData(OmitZero + "public int N { get; init; } public T() => N = 5;", false)]
    [InlineData(OmitZero + "public int N { get => _n; init => _n = value; } private int _n = 5;", false)]
    public async Task A_zero_is_written_if_its_absence_may_mean_something_else(string members, bool inLibrary)
    {
        Journey journey = Declare($"public sealed class T {{ {members} }}", inLibrary, "new T { N = 0 }", """$"{value.N}" """);

        Assert.Equal(Samples.Value("{'n':0}"), await journey.JsonAsync());
        Assert.Equal("0", await journey.ResumeAsync());
    }

    [Fact]
    public async Task A_member_that_a_library_never_writes_gets_its_initial_value()
    {
        const string Type =
            "public sealed class T { [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)] public int N { get; init; } = 5; }";

        Assert.Equal("5", await Declare(Type, inLibrary: true, "new T { N = 1 }", """$"{value.N}" """).ResumeAsync());
    }

    [Theory]
    [InlineData("string Pin", true)]
    [InlineData("string? Pin", false)]
    [InlineData("string Pin = \"\"", false)]
    public void A_member_that_is_never_written_gets_a_warning_if_it_is_required(string member, bool isWarned)
    {
        string type = $"public sealed record T([property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)] {member});";

        Assert.Equal(isWarned ? ["NODE034"] : [], new Journey(type, "T", """new T("1")""", """ "" """).Warnings);
    }

    [Fact]
    public async Task The_schema_of_a_nullable_polymorphic_type_admits_null()
    {
        const string Types = """
            [JsonDerivedType(typeof(A), "a"), JsonDerivedType(typeof(B), "b")] public record T;
            public sealed record A : T;
            public sealed record B : T;
            """;
        var journey = new Journey(Types, "T?", "null", """value?.GetType().Name ?? "none" """);

        await journey.AssertRoundTripsAsync("null", "none");
        Assert.True(
            Json.Schema.JsonSchema.FromText(journey.Schema.ToJsonString()).Evaluate((System.Text.Json.Nodes.JsonNode?)null).IsValid
        );
        Assert.Equal("T", await journey.ConfigureAsync(Samples.Value("{}")));
    }

    [Fact]
    public Task The_number_handling_of_a_record_does_not_reach_nested_collections() =>
        new Journey(
            "[JsonNumberHandling(JsonNumberHandling.WriteAsString)] public sealed record T(IReadOnlyList<int> A, IReadOnlyList<IReadOnlyList<int>> B);",
            "T",
            "new T([1], [[2]])",
            """$"{value.A[0]} {value.B[0][0]}" """
        ).AssertRoundTripsAsync("{'a':['1'],'b':[[2]]}", "1 2");

    [Fact]
    public async Task A_boolean_key_is_written_with_a_capital_and_read_either_way()
    {
        var journey = new Journey(
            "",
            "IReadOnlyDictionary<bool, int>",
            "new Dictionary<bool, int> { [true] = 1 }",
            "value[true].ToString()"
        );

        await journey.AssertRoundTripsAsync("{'True':1}", "1");
        Assert.Equal("2", await journey.ConfigureAsync(Samples.Value("{'true':2}")));
    }

    [Fact]
    public async Task The_schema_of_a_base_type_admits_a_subclass_that_writes_its_members_differently()
    {
        const string Types = """
            [JsonDerivedType(typeof(A), "a")] public record T(int N);
            [JsonNumberHandling(JsonNumberHandling.WriteAsString)] public sealed record A(int N) : T(N);
            """;
        var journey = new Journey(Types, "T", "new A(1)", """$"{value.N}" """);
        var json = System.Text.Json.Nodes.JsonNode.Parse("""{ "$type": "a", "n": "1" }""");

        await journey.AssertRoundTripsAsync("{'$type':'a','n':'1'}", "1");
        Assert.True(Json.Schema.JsonSchema.FromText(journey.Schema.ToJsonString()).Evaluate(json).IsValid);
    }

    [Theory]
    [InlineData("JsonObject", "{ [\"a\"] = 1 }", "{'data':{'a':1}}")]
    [InlineData("JsonArray", "{ 1 }", "{'data':[1]}")]
    public Task A_json_node_with_no_setter_is_filled(string kind, string content, string json) =>
        new Journey(
            $"public sealed class T {{ public System.Text.Json.Nodes.{kind} Data {{ get; }} = []; }}",
            "T",
            $"new T {{ Data = {content} }}",
            """$"{value.Data.Count}" """
        ).AssertRoundTripsAsync(json, "1");

    private static Journey Declare(string types, bool inLibrary, string make, string show)
    {
        if (!inLibrary)
        {
            return new Journey(types, "T", make, show);
        }

        Built library = new TestProject($"namespace Shop; {types}") { Name = "Domain" }.Build();
        return new Journey("", "T", make, show, new TestProject { Libraries = [library] });
    }
}
