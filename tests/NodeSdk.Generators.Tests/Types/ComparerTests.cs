namespace NodeSdk.Generators.Tests.Types;

/// <summary>A set or a dictionary that is rebuilt from its JSON compares its keys as before, or the node fails.</summary>
[Trait("Speed", "Slow")]
public sealed class ComparerTests
{
    private const string Immutable = "System.Collections.Immutable.";
    private const string IgnoreCase = "StringComparer.OrdinalIgnoreCase";
    private const string ByLength = """
        public sealed class ByLength : EqualityComparer<string>
        {
            public override bool Equals(string? x, string? y) => x?.Length == y?.Length;
            public override int GetHashCode(string text) => text.Length;
        }
        """;

    [Theory]
    [InlineData("HashSet<string>", $"new([\"a\"], {IgnoreCase})")]
    [InlineData("SortedSet<string>", $"new([\"a\"], {IgnoreCase})")]
    [InlineData("IReadOnlySet<string>", "new HashSet<string>([\"a\"], StringComparer.InvariantCultureIgnoreCase)")]
    [InlineData("ICollection<string>", $"new HashSet<string>([\"a\"], {IgnoreCase})")]
    [InlineData("System.Collections.ObjectModel.ReadOnlySet<string>", $"new(new SortedSet<string>([\"a\"], {IgnoreCase}))")]
    [InlineData("System.Collections.Frozen.FrozenSet<string>", $"System.Collections.Frozen.FrozenSet.Create<string>({IgnoreCase}, \"a\")")]
    [InlineData($"{Immutable}IImmutableSet<string>", $"{Immutable}ImmutableSortedSet.Create<string>({IgnoreCase}, \"a\")")]
    public async Task A_set_ignores_case_after_a_pause(string type, string make)
    {
        var journey = new Journey("", type, make, """$"{value.Contains("A")}" """);

        Assert.Equal("True", await journey.ResumeAsync());
        Assert.Equal("False", await journey.ConfigureAsync(NodeValue.CreateArray("a")));
    }

    [Theory]
    [InlineData("Dictionary<string, int>", $"new({IgnoreCase}) {{ [\"a\"] = 1 }}")]
    [InlineData("SortedDictionary<string, int>", $"new({IgnoreCase}) {{ [\"a\"] = 1 }}")]
    [InlineData("System.Collections.Concurrent.ConcurrentDictionary<string, int>", $"new({IgnoreCase}) {{ [\"a\"] = 1 }}")]
    [InlineData("IReadOnlyDictionary<string, NodeValue>", $"new Dictionary<string, NodeValue>({IgnoreCase}) {{ [\"a\"] = 1 }}")]
    [InlineData(
        $"{Immutable}ImmutableDictionary<string, int>",
        $"{Immutable}ImmutableDictionary.Create<string, int>({IgnoreCase}).Add(\"a\", 1)"
    )]
    public async Task A_dictionary_ignores_case_on_every_path_and_after_a_pause(string type, string make)
    {
        var journey = new Journey("", type, make, """$"{value.ContainsKey("A")}" """);

        await journey.AssertArrivesOnEveryPathAsync("True");
        Assert.Equal("True", await journey.ResumeAsync());
        Assert.Equal("""{"a":1}""", (await journey.JsonAsync()).ToJsonString());
    }

    [Fact]
    public async Task A_sorted_dictionary_behind_an_interface_still_sorts_after_a_pause()
    {
        const string Make = "new SortedDictionary<int, int> { [5] = 0 }";
        var journey = new Journey("", "IDictionary<int, int>", Make, """$"{value.TryAdd(1, 0)} {value.Keys.First()}" """);

        Assert.Equal("True 1", await journey.ResumeAsync());
    }

    [Fact]
    public async Task A_port_of_another_collection_type_gets_the_comparer()
    {
        const string Reader = """
            public static class Reader
            {
                [NodeProcessor("shop:has", "data")]
                public static bool Has(IReadOnlySet<string> value) => value.Contains("z");
            }
            """;
        var journey = new Journey(ByLength + Reader, "HashSet<string>", """new(["a"], new ByLength())""", "\"\"");

        RunResult result = await journey
            .Load(
                """
                {
                  "nodes": [{ "id": "make", "type": "shop:make" }, { "id": "has", "type": "shop:has" }],
                  "edges": [{ "from": "make.value", "to": "has.value" }], "outputs": { "has": "has.result" }
                }
                """
            )
            .RunAsync();

        Assert.True(result.Outputs["has"].GetBool());
    }

    [Theory]
    [InlineData("", "HashSet<string>", "new(new ByLength())", "It compared")]
    [InlineData("public sealed record T(HashSet<string> Tags);", "T", "new T(new(new ByLength()))", "T.Tags compared")]
    [InlineData(
        "public sealed class T : HashSet<string> { public T() { } public T(ByLength c) : base(c) { } }",
        "T",
        "new T(new ByLength())",
        "It compared"
    )]
    public async Task A_comparer_that_cannot_be_restored_is_an_error(string declarations, string type, string make, string subject)
    {
        string seen = await new Journey(ByLength + declarations, type, make, "\"\"").ResumeAsync();

        Assert.StartsWith("error:", seen);
        Assert.Contains($"{subject} its keys with 'Shop.ByLength'", seen);
    }

    [Theory]
    [InlineData("public sealed class T { public HashSet<string> Tags { get; } = new(new ByLength()); }", "new T { Tags = { \"a\" } }")]
    [InlineData(
        "public sealed class T(IReadOnlySet<string> tags) { public IReadOnlySet<string> Tags { get; } = tags.ToHashSet(new ByLength()); }",
        "new T(new HashSet<string> { \"a\" })"
    )]
    public async Task A_type_that_supplies_its_own_comparer_is_rebuilt(string declarations, string make) =>
        Assert.Equal("True", await new Journey(ByLength + declarations, "T", make, """$"{value.Tags.Contains("z")}" """).ResumeAsync());

    [Fact]
    public async Task A_filled_collection_that_lacks_the_comparer_of_the_original_is_an_error()
    {
        const string Type = """
            public sealed class T
            {
                public T() => Tags = [];
                public T(bool ignoresCase) => Tags = new(StringComparer.OrdinalIgnoreCase);
                public HashSet<string> Tags { get; }
            }
            """;

        Assert.Contains(
            "T.Tags compared its keys with 'ordinalIgnoreCase'",
            await new Journey(Type, "T", "new T(true)", "\"\"").ResumeAsync()
        );
    }

    [Fact]
    public async Task A_navigation_that_compares_references_is_rebuilt()
    {
        const string Blog =
            "public sealed record Post(int Id); public sealed class Blog { public ICollection<Post> Posts { get; set; } = []; }";
        const string Make = "new Blog { Posts = new HashSet<Post>(ReferenceEqualityComparer.Instance) { new(1) } }";

        Assert.Equal(
            "1 False",
            await new Journey(Blog, "Blog", Make, """$"{value.Posts.Count} {value.Posts.Contains(new(1))}" """).ResumeAsync()
        );
    }

    [Fact]
    public Task A_value_that_travels_as_json_keeps_its_comparers_and_local_times()
    {
        const string Type = """
            public sealed class T
            {
                public T() => Changed += () => { };
                public event Action? Changed;
                public HashSet<string> Tags { get; set; } = [];
                public DateTime At { get; set; }
                public void Raise() => Changed?.Invoke();
            }
            """;
        const string Make = """new T { Tags = new(["a"], new ByLength()), At = DateTime.Now }""";

        return new Journey(ByLength + Type, "T", Make, """$"{value.Tags.Remove("z")} {value.At.Kind}" """).AssertArrivesOnEveryPathAsync(
            "True Local"
        );
    }

    [Fact]
    public async Task A_cycle_through_a_dictionary_with_a_comparer_is_an_error_with_its_path()
    {
        const string Type = """
            public sealed class T
            {
                public Dictionary<string, T> Links { get; set; } = new(StringComparer.OrdinalIgnoreCase);
                public static T Make() { var made = new T(); made.Links["self"] = made; return made; }
            }
            """;

        RunResult result = await new Journey(Type, "T", "T.Make()", "\"\"").WriteAsync();

        Assert.Contains("cycle: 'links.self'", result.Error!.Message);
    }

    [Theory]
    [InlineData("IEnumerable<string>", IgnoreCase, "True True")]
    [InlineData("IReadOnlyCollection<string>", IgnoreCase, "True True")]
    [InlineData("ICollection<string>", "null", "True False")]
    public async Task A_set_behind_the_interface_of_a_list_is_still_a_set_after_a_pause(string type, string comparer, string expected)
    {
        var journey = new Journey(
            "",
            type,
            $"new HashSet<string>([\"a\"], {comparer})",
            """$"{value is ISet<string>} {value.Contains("A")}" """
        );

        Assert.Equal(expected, await journey.ResumeAsync());
    }
}
