using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Tests.Types;

/// <summary>A type that JSON cannot restore gets a warning, passes as itself, and is an error wherever it would be rebuilt.</summary>
public sealed class LostStateTests
{
    [Theory]
    [InlineData(
        "public readonly record struct T { private T(int n) => N = n; public int N { get; } public static T Of(int n) => new(n); }",
        "N"
    )]
    [InlineData("public sealed class T { private T(int n) => N = n; public int N { get; } public static T Of(int n) => new(n); }", "N")]
    [InlineData("public sealed class T { public int N { get; private set; } public static T Of(int n) => new() { N = n }; }", "N")]
    [InlineData("public struct T { private int _n; public int N => _n; public static T Of(int n) => new() { _n = n }; }", "N")]
    [InlineData("public record T(string Name) { internal int N; public static T Of(int n) => new(\"a\") { N = n }; }", "N")]
    [InlineData("public sealed class T(int seed) { internal int N => seed; public static T Of(int n) => new(n); }", "seed")]
    public async Task State_that_nothing_can_set_is_never_zero(string declaration, string member)
    {
        var journey = new Journey(declaration, "T", "T.Of(7)", """$"{value.N}" """);

        Assert.Equal(["NODE034"], journey.Warnings);
        await journey.AssertArrivesOnEveryPathAsync("7");
        Assert.Matches($"^error: .*'{member}' of T", await journey.ResumeAsync());
        Assert.Matches($"^error: .*'{member}' of T", await journey.ConfigureAsync(Samples.Value("{'name':'a','n':7}")));
    }

    [Theory]
    [InlineData("public int Twice => N * 2;")]
    [InlineData("private int? _twice; public int Twice => _twice ??= N * 2;")]
    [InlineData(
        "private readonly object _gate = new(); private readonly int _limit = 5; public int Limit() { lock (_gate) return _limit; }"
    )]
    [InlineData("public string Kind { get; } = \"t\";")]
    [InlineData("private readonly int[] _digits = [N]; public int First() => _digits[0];")]
    [InlineData("[JsonIgnore] private int _uses; public int Use() => _uses++;")]
    [InlineData("public int Twice { get; } = N * 2;")]
    public async Task A_computed_member_a_cache_or_a_constant_is_no_state(string members)
    {
        var journey = new Journey($"public sealed record T(int N) {{ {members} }}", "T", "new T(7)", """$"{value.N}" """);

        Assert.Empty(journey.Warnings);
        Assert.Equal("7", await journey.ResumeAsync());
    }

    [Fact]
    public async Task Config_that_does_not_mention_the_lost_state_still_binds()
    {
        const string Type = """
            public sealed class T { private int _uses; public Guid Id { get; } = Guid.NewGuid(); public int N { get; init; } public int Use() => _uses++; }
            """;
        var journey = new Journey(Type, "T", "new T { N = 7 }", """$"{value.N} {value.Use()}" """);

        Assert.Equal("7 0", await journey.ConfigureAsync(Samples.Value("{'n':7}")));
        Assert.Matches("^error: .*'Id' of T", await journey.ResumeAsync());
    }

    [Fact]
    public async Task A_subclass_that_its_base_does_not_name_is_not_sliced_by_a_pause()
    {
        const string Types = "public record Animal(string Name); public sealed record Dog(string Name, int Tricks) : Animal(Name);";
        var journey = new Journey(Types, "Animal", """new Dog("Rex", 3)""", "value.GetType().Name");

        Assert.Equal(["NODE034"], journey.Warnings);
        await journey.AssertArrivesOnEveryPathAsync("Dog");
        Assert.Matches("^error: .*It was a Dog", await journey.ResumeAsync());
        Assert.Equal("Animal", await journey.ConfigureAsync(Samples.Value("{'name':'Rex'}")));
    }

    [Fact]
    public async Task Shared_state_remembers_a_subclass_across_a_pause()
    {
        const string Types = "public record Animal(string Name); public sealed record Dog(string Name, int Tricks) : Animal(Name);";
        CompiledGraph graph = new Journey(Types, "Animal", """new Dog("Rex", 3)""", "value.GetType().Name").Load(
            """
            { "nodes": [{ "id": "m", "type": "shop:make" }, { "id": "set", "type": "core:state-set", "config": { "key": "k" } },
                { "id": "ask", "type": "core:approval" }, { "id": "get", "type": "core:state-get", "config": { "key": "k" } },
                { "id": "t", "type": "shop:take" }],
              "edges": [{ "from": "m.value", "to": "set.value" }, { "from": "set", "to": "ask" }, { "from": "ask", "to": "get" },
                { "from": "get.value", "to": "t.value" }] }
            """
        );

        RunSnapshot snapshot = RunSnapshot.Parse((await graph.RunAsync()).Snapshot!.ToJsonString());

        Assert.Contains("It was a Dog", (await graph.ResumeAsync(snapshot.WithAnswer(true))).Error?.Message);
    }

    [Fact]
    public void Findings_about_another_assemblys_type_stand_once_at_the_port()
    {
        const string Domain = """
            namespace Domain;
            public sealed class Inner { public int A { get; set; } public int B { get; set; } public List<int> C { get; set; } = []; }
            public sealed class Outer { public Inner X { get; set; } = new(); public Inner Y { get; set; } = new(); public int Z { get; private set; } }
            """;
        var project = new TestProject(Samples.Echo("public sealed record P([Connectable] Domain.Outer Port);"))
        {
            Libraries = [new TestProject(Domain) { Name = "Domain" }.Build()],
        };

        Diagnostic[] found = project.Build().Diagnostics;

        Assert.Equal(["NODE027", "NODE028", "NODE034"], found.Select(one => one.Id).Order());
        Assert.All(found, one => Assert.Equal("Port", one.Location.SourceTree!.GetText().ToString(one.Location.SourceSpan)));
        Assert.All(found, one => Assert.DoesNotMatch("init in place|Mark |JsonInclude", one.GetMessage(null)));
    }

    [Fact]
    public async Task Hidden_state_within_a_member_that_nothing_can_set_is_an_error_after_a_pause()
    {
        const string Types = """
            public sealed class Pin
            {
                private int _code;
                public int Length { get; init; }
                public int Peek() => _code;
                public static Pin Of(int code) => new() { _code = code };
            }
            public sealed class Account
            {
                public int Id { get; init; }
                public Pin Pin { get; private set; } = Pin.Of(0);
                public static Account Of(int code) => new() { Pin = Pin.Of(code) };
            }
            """;

        Assert.StartsWith("error:", await new Journey(Types, "Account", "Account.Of(7)", "value.Pin.Peek().ToString()").ResumeAsync());
    }

    [Theory]
    [InlineData("public sealed class T(int total) : List<int> { public int Total { get; } = total; }", "new T(40) { 1 }", "Total")]
    [InlineData(
        "public sealed class T(int total) : List<NodeValue> { public T() : this(0) { } public int Total => total; }",
        "new T(40)",
        "total"
    )]
    [InlineData(
        "public sealed class T : System.Collections.ObjectModel.Collection<int> { private int _total; public int Total => _total; "
            + "public T With(int total) { _total = total; return this; } }",
        "new T().With(40)",
        "_total"
    )]
    public async Task A_collection_with_state_beside_its_items_passes_as_itself_and_is_not_rebuilt(string type, string make, string member)
    {
        var journey = new Journey(type, "T", make, """$"{value.Total}" """);

        Assert.Equal(["NODE034"], journey.Warnings);
        await journey.AssertArrivesOnEveryPathAsync("40");
        Assert.Contains($"Nothing can set the member '{member}' of T", await journey.ResumeAsync());
    }

    [Fact]
    public Task A_collection_whose_fields_follow_from_its_items_is_rebuilt()
    {
        const string Summed = """
            public sealed class T : System.Collections.ObjectModel.Collection<int>
            {
                private int _sum;
                public int Sum => _sum;
                protected override void InsertItem(int index, int item) { _sum += item; base.InsertItem(index, item); }
            }
            """;

        return new Journey(Summed, "T", "[2, 3]", """$"{value.Sum}" """).AssertRoundTripsAsync("[2,3]", "5");
    }

    [Theory]
    [InlineData(
        "public sealed class T { private readonly List<int> _seen = [1]; public int N { get; init; } public T See(int n) { _seen.Add(n); return this; } }",
        "new T().See(2)"
    )]
    [InlineData(
        "public class B { public int N { get; set; } } public sealed class T : B { public new int N { get; init; } public T Use() { base.N = 3; return this; } }",
        "new T().Use()"
    )]
    public async Task Hidden_state_is_an_error_only_once_it_has_changed(string types, string makeChanged)
    {
        Assert.Equal("5", await new Journey(types, "T", "new T { N = 5 }", "value.N.ToString()").ResumeAsync());
        Assert.Contains("Nothing can set the member", await new Journey(types, "T", makeChanged, "\"\"").ResumeAsync());
    }

    [Fact]
    public async Task An_unset_member_whose_default_has_no_json_is_named()
    {
        const string Types = """
            public readonly record struct Code(string Text) { public int Length => Text.Length; }
            public sealed class T { public int N { get; init; } public Code Code { get; private set; } public static T Of() => new() { Code = new("a") }; }
            """;

        Assert.Contains("'Code' of T", await new Journey(Types, "T", "T.Of()", "\"\"").ResumeAsync());
    }
}
