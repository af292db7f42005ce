namespace NodeSdk.Generators.Tests.Types;

/// <summary>A value reaches the next port of its type as itself, and a mutable one as a copy that no other node sees.</summary>
[Trait("Speed", "Slow")]
public sealed class IdentityTests
{
    [Fact]
    public async Task An_immutable_object_arrives_by_reference_and_its_json_is_never_made()
    {
        const string Probe = """
            public sealed record Probe(int N)
            {
                public static readonly Probe Only = new(1);
                public static int Reads;
                public int Counted => Reads++;
            }
            """;
        var journey = new Journey(Probe, "Probe", "Probe.Only", """$"{ReferenceEquals(value, Probe.Only)} {Probe.Reads}" """);

        await journey.AssertArrivesOnEveryPathAsync("True 0");
    }

    [Theory]
    [InlineData(
        "public sealed class T { public bool Paid { get; private set; } public string Use() { var was = Paid; Paid = true; return $\"{was}\"; } }"
    )]
    [InlineData("public sealed class T { private readonly Stack<int> _s = new([1, 2]); public string Use() => $\"{_s.Pop() == 1}\"; }")]
    [InlineData("public sealed class T(int uses = 0) { public string Use() => $\"{uses++ > 0}\"; }")]
    [InlineData(
        "public sealed record T { public List<int> L { get; } = []; public string Use() { L.Add(1); return $\"{L.Count > 1}\"; } }"
    )]
    [InlineData(
        "public struct C { public int N; public int Next() => N++; } "
            + "public sealed class T { private C _c; public string Use() => $\"{_c.Next() > 0}\"; }"
    )]
    [InlineData(
        "public sealed class Cell<V> { public V? Item; } "
            + "public readonly struct T() { private readonly Cell<int> _c = new(); public string Use() => $\"{_c.Item++ > 0}\"; }"
    )]
    public async Task No_reader_sees_what_another_has_changed(string declarations)
    {
        var journey = new Journey(declarations, "T", "new T()", "value.Use()");

        await journey.AssertArrivesOnEveryPathAsync("False");
    }

    [Fact]
    public async Task A_copy_keeps_private_state_comparers_views_and_references_back()
    {
        const string Order = """
            public sealed class Line { public int Count { get; set; } [JsonIgnore] public Order? Order { get; set; } }

            public sealed class Order
            {
                private readonly List<Line> _lines = [];
                private readonly Dictionary<string, Line> _bySku = new(StringComparer.OrdinalIgnoreCase);

                public Order() => Lines = _lines.AsReadOnly();

                public IReadOnlyList<Line> Lines { get; }

                public Order Add(string sku)
                {
                    if (_bySku.TryAdd(sku, new Line { Order = this })) { _lines.Add(_bySku[sku]); }
                    _bySku[sku].Count++;
                    return this;
                }
            }
            """;
        const string Show = """$"{value.Add("TEA").Add("milk").Lines.Count} {value.Lines[0].Count} {value.Lines[0].Order == value}" """;

        await new Journey(Order, "Order", """new Order().Add("tea")""", Show).AssertArrivesOnEveryPathAsync("2 2 True");
    }

    [Fact]
    public async Task A_mutable_subclass_of_an_immutable_class_is_copied_as_that_subclass()
    {
        const string Types = "public class Animal; public sealed class Dog : Animal { public List<int> Tricks { get; } = []; }";
        const string Show = """$"{((Dog)value).Tricks.Remove(7)}" """;

        await new Journey(Types, "Animal", "new Dog { Tricks = { 7 } }", Show).AssertArrivesOnEveryPathAsync("True");
    }

    [Fact]
    public async Task A_type_of_another_assembly_keeps_its_private_state_and_is_isolated()
    {
        const string Domain = """
            namespace Domain;

            public sealed class Tab
            {
                private readonly List<int> _items = [];
                public int Add(int item) { _items.Add(item); return _items.Sum(); }
                public static Tab Of(int item) { var tab = new Tab(); tab.Add(item); return tab; }
            }
            """;
        var project = new TestProject { Libraries = [new TestProject(Domain) { Name = "Domain" }.Build()] };
        var journey = new Journey("", "Domain.Tab", "Domain.Tab.Of(5)", """$"{value.Add(1)}" """, project);

        await journey.AssertArrivesOnEveryPathAsync("6");
        Assert.Matches("^error: .*'_items' of Tab", await journey.ResumeAsync());
    }

    [Fact]
    public async Task A_type_that_subscribes_to_its_own_parts_is_rebuilt_for_each_reader()
    {
        const string Basket = """
            public sealed class Basket
            {
                public Basket() => Items.CollectionChanged += (_, _) => Changed?.Invoke();
                public event Action? Changed;
                public System.Collections.ObjectModel.ObservableCollection<int> Items { get; } = [];
                public string Use() { int calls = 0; Changed += () => calls++; Items.Add(2); return $"{calls} {Items.Count}"; }
            }
            """;

        await new Journey(Basket, "Basket", "new Basket { Items = { 1 } }", "value.Use()").AssertRoundTripsAsync("{'items':[1]}", "1 2");
    }

    [Fact]
    public void A_mutable_part_that_can_be_neither_copied_nor_rebuilt_is_reported()
    {
        const string Type =
            "public sealed class T { private readonly System.Collections.ArrayList _l = []; public int Use() => _l.Add(1); }";

        var journey = new Journey(Type, "T", "new T()", """$"{value.Use()}" """);

        Assert.Equal(["NODE034"], journey.Warnings);
        Assert.Contains(journey.Built.Diagnostics, warning => warning.GetMessage(null).Contains("cannot be copied (T._l)"));
    }

    [Fact]
    public async Task A_local_time_stays_local()
    {
        const string Make = "new DateTime(2027, 3, 1, 9, 0, 0, DateTimeKind.Local)";
        var journey = new Journey("", "DateTime", Make, """$"{value.Kind} {value.Hour}" """);

        await journey.AssertArrivesOnEveryPathAsync("Local 9");
        Assert.Equal("Local 9", await journey.ResumeAsync());
        Assert.Equal("Utc 8", await journey.ConfigureAsync("2027-03-01T09:00:00+01:00"));
    }

    [Fact]
    public async Task A_typed_input_is_the_same_after_a_pause()
    {
        CompiledGraph graph = new Journey("", "DateTime", "default", "value.Kind.ToString()").Load(
            """
            {
              "inputs": { "at": {} },
              "nodes": [{ "id": "ask", "type": "core:approval" }, { "id": "take", "type": "shop:take" }],
              "edges": [{ "from": "inputs.at", "to": "ask.value" }, { "from": "ask.approved", "to": "take.value" }],
              "outputs": { "seen": "take.result" }
            }
            """
        );

        RunResult paused = await graph.RunAsync(NodeValue.CreateObject(("at", CompilerServices.JsonWriters.WriteDateTime(DateTime.Now))));
        RunResult resumed = await graph.ResumeAsync(RunSnapshot.Parse(paused.Snapshot!.ToJsonString()).WithAnswer(true));

        Assert.Equal("Local", resumed.Outputs.GetString("seen"));
    }

    [Fact]
    public async Task Keys_that_are_local_times_stay_local_after_a_pause()
    {
        const string Make = "new() { [new(2027, 3, 1, 9, 0, 0, DateTimeKind.Local)] = 1, [DateTime.UnixEpoch] = 2, [default] = 3 }";
        var journey = new Journey("", "Dictionary<DateTime, int>", Make, """string.Join(" ", value.Keys.Select(key => key.Kind))""");

        Assert.Equal("Local Utc Unspecified", await journey.ResumeAsync());
    }

    [Fact]
    public Task An_array_of_bytes_is_copied_for_each_reader() =>
        new Journey("", "byte[]", "[1, 2]", """$"{value[0]++}" """).AssertRoundTripsAsync("'AQI='", "1");

    [Theory]
    [InlineData("set", "var b = new Blog(); b.Posts = [new Post(b)]; return b;")]
    [InlineData("init", "List<Post> posts = []; var b = new Blog { Posts = posts }; posts.Add(new Post(b)); return b;")]
    public async Task A_cycle_is_an_error_with_its_path(string setter, string make)
    {
        string types = $$"""
            public sealed class Blog { public IReadOnlyList<Post> Posts { get; {{setter}}; } = []; public static Blog Make() { {{make}} } }
            public sealed record Post(Blog Blog);
            """;
        var journey = new Journey(types, "Blog", "Blog.Make()", "\"seen\"");
        const string Edge = """
            { "nodes": [{ "id": "m", "type": "shop:make" }, { "id": "t", "type": "shop:take" }], "edges": [{ "from": "m.value", "to": "t.value" }] }
            """;

        Assert.Contains("cycle: 'posts[0].blog'", (await journey.WriteAsync()).Error?.Message);
        Assert.Contains("cycle: 'posts[0].blog'", (await journey.Load(Edge).RunAsync()).Error?.Message);
    }

    [Fact]
    public async Task Tuples_with_the_same_types_are_matched_by_their_names()
    {
        const string Swapped = """
            public static class Swapped
            {
                [NodeProcessor("shop:swapped", "data")]
                public static string Take((int High, int Low) value) => $"{value.Low}..{value.High}";
            }
            """;
        var journey = new Journey(Swapped, "(int Low, int High)", "(1, 9)", """$"{value.Low}..{value.High}" """);
        const string Edge = """
            { "nodes": [{ "id": "m", "type": "shop:make" }, { "id": "t", "type": "shop:swapped" }],
              "edges": [{ "from": "m.value", "to": "t.value" }], "outputs": { "seen": "t.result" } }
            """;

        await journey.AssertRoundTripsAsync("{'low':1,'high':9}", "1..9");
        Assert.Equal("1..9", (await journey.Load(Edge).RunAsync()).Outputs.GetString("seen"));
    }

    [Fact]
    public async Task A_single_use_sequence_within_an_output_is_read_once_and_at_once()
    {
        const string Source = """
            namespace Shop;

            public sealed record Page(IEnumerable<double> Prices);

            public static class Pages
            {
                [NodeProcessor("shop:page", "data")]
                public static Page Load() => new(Drain(new Queue<double>([1.5, 2])));

                [NodeProcessor("shop:sum", "data")]
                public static double Sum(Page page) => page.Prices.Sum();

                private static IEnumerable<double> Drain(Queue<double> queue)
                {
                    while (queue.TryDequeue(out double price)) { yield return price; }
                }
            }
            """;
        const string Graph = """
            { "nodes": [{ "id": "p", "type": "shop:page" }, { "id": "s", "type": "shop:sum" }],
              "edges": [{ "from": "p.result", "to": "s.page" }], "outputs": { "page": "p.result", "sum": "s.result" } }
            """;
        var graph = new Graphs.GeneratedGraph(
            new TestProject(Source) { Files = new() { ["/sum.graph.json"] = Graph } }.BuildClean(),
            "SumGraph"
        );
        NodeValue expected = Samples.Value("{'page':{'prices':[1.5,2]},'sum':3.5}");

        Assert.Equal(expected, (await graph.RunAsync(default))["outputs"]);
        Assert.Equal(expected, (await graph.RunLoadedAsync(NodeValue.CreateObject()))["outputs"]);
    }

    [Fact]
    public Task What_a_proxy_loads_when_it_is_read_reaches_every_reader()
    {
        const string Proxy = """
            namespace Castle.Proxies;

            public static class Proxies { public static Shop.Blog Create() => new BlogProxy(); }

            // A real proxy is made at run time, so the generator does not see it either.
            internal sealed class BlogProxy : Shop.Blog
            {
                private readonly Func<Shop.Blog, bool> _isTracked;
                public BlogProxy() => _isTracked = blog => blog == this;
                public override string Name { get => _isTracked(this) ? "loaded" : "detached"; set { } }
            }
            """;
        const string Blog = """public class Blog { public virtual string Name { get; set; } = ""; }""";
        Built domain = new TestProject($"namespace Shop; {Blog}", Proxy) { Name = "Domain" }.Build();

        return new Journey(
            "",
            "Blog",
            "Castle.Proxies.Proxies.Create()",
            "value.Name",
            new TestProject { Libraries = [domain] }
        ).AssertArrivesOnEveryPathAsync("loaded");
    }

    [Fact]
    public Task A_list_in_a_public_member_of_the_type_object_is_copied()
    {
        const string Type = "public sealed record T([property: JsonIgnore] object? Tag = null);";

        return new Journey(
            Type,
            "T",
            "new T(new List<int> { 1 })",
            """$"{((List<int>)value.Tag!).Remove(1)}" """
        ).AssertArrivesOnEveryPathAsync("True");
    }

    [Fact]
    public async Task The_uri_of_a_file_has_json() =>
        Assert.Equal("file:///a%20b.txt", (await new Journey("", "Uri", """new("file:///a b.txt")""", "\"\"").JsonAsync()).GetString());

    [Fact]
    public async Task Extract_hands_on_the_value_that_it_finds()
    {
        const string Graph = """
            {
              "nodes": [
                { "id": "make", "type": "shop:make" }, { "id": "take", "type": "shop:take" },
                { "id": "find", "type": "core:extract", "config": { "path": "$[?@.rank == 1].value" } }
              ],
              "edges": [{ "from": "make.boxes", "to": "find.data" }, { "from": "find.value", "to": "take.value" }],
              "outputs": { "seen": "take.result" }
            }
            """;
        const string Type =
            "public sealed class T { private int _n; public int Id { get; init; } public int Next() => ++_n; public T Used() { Next(); return this; } }";

        RunResult result = await new Journey(Type, "T", "new T().Used()", """$"{value.Next()}" """).Load(Graph).RunAsync();

        Assert.Equal("2", result.Outputs.GetString("seen"));
    }
}
