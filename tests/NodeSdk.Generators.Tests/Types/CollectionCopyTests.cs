namespace NodeSdk.Generators.Tests.Types;

/// <summary>The copy of a mutable collection has the class and the comparer of the original, and shares nothing with it.</summary>
[Trait("Speed", "Slow")]
public sealed class CollectionCopyTests
{
    private const string Item = "public sealed class Item { public int Uses { get; set; } }";

    [Theory]
    [InlineData("ISet<string>", "new SortedSet<string>(StringComparer.OrdinalIgnoreCase) { \"a\" }", "SortedSet`1 True True")]
    [InlineData("ICollection<string>", "new HashSet<string>(StringComparer.OrdinalIgnoreCase) { \"a\" }", "HashSet`1 True True")]
    [InlineData(
        "IList<string>",
        "new System.Collections.ObjectModel.ObservableCollection<string> { \"a\" }",
        "ObservableCollection`1 False True"
    )]
    [InlineData("ICollection<string>", "new LinkedList<string>([\"a\"])", "LinkedList`1 False True")]
    [InlineData("IList<string>", "new string[] { \"a\" }", "List`1 False True")]
    public Task A_collection_keeps_its_class_and_comparer_and_can_be_changed(string type, string make, string expected) =>
        new Journey(
            "",
            type,
            make,
            """$"{value.GetType().Name} {value.Contains("A")} {value.Remove("a")}" """
        ).AssertArrivesOnEveryPathAsync(expected);

    [Theory]
    [InlineData("SortedDictionary")]
    [InlineData("SortedList")]
    [InlineData("OrderedDictionary")]
    [InlineData("System.Collections.Concurrent.ConcurrentDictionary")]
    public Task A_dictionary_keeps_its_class_and_comparer(string name) =>
        new Journey(
            "",
            "IDictionary<string, int>",
            $$"""new {{name}}<string, int>(StringComparer.OrdinalIgnoreCase) { ["a"] = 1 }""",
            $$"""$"{value is {{name}}<string, int>} {value["A"]++}" """
        ).AssertArrivesOnEveryPathAsync("True 1");

    [Theory]
    [InlineData("Make().AsReadOnly()")]
    [InlineData("System.Collections.Frozen.FrozenDictionary.ToFrozenDictionary(Make(), StringComparer.OrdinalIgnoreCase)")]
    [InlineData("System.Collections.Immutable.ImmutableSortedDictionary.CreateRange(StringComparer.OrdinalIgnoreCase, Make())")]
    public Task A_read_only_dictionary_of_mutable_values_keeps_its_comparer(string make) =>
        new Journey(
            Item
                + """public static class D { public static Dictionary<string, Item> Make() => new(StringComparer.OrdinalIgnoreCase) { ["a"] = new() }; }""",
            "IReadOnlyDictionary<string, Item>",
            make.Replace("Make()", "D.Make()", StringComparison.Ordinal),
            """$"{value["A"].Uses++}" """
        ).AssertArrivesOnEveryPathAsync("0");

    [Theory]
    [InlineData("List<int>")]
    [InlineData("IList<int>")]
    [InlineData("IEnumerable<int>")]
    public Task A_subclass_of_a_list_keeps_its_own_members(string type) =>
        new Journey(
            Item + "public sealed class Page<V>(int total) : List<V> { public int Total => total; public Item Cursor { get; } = new(); }",
            type,
            "new Page<int>(40) { 7 }",
            """value is Page<int> page ? $"{page.Total} {page.Cursor.Uses++} {page.Remove(7)}" : "sliced" """
        ).AssertArrivesOnEveryPathAsync("40 0 True");

    [Fact]
    public Task A_subclass_that_generated_code_cannot_name_keeps_its_class_and_has_views_of_its_own()
    {
        const string Types = """
            public static class Maps
            {
                public static IDictionary<string, int> Make()
                {
                    var map = new Hidden { ["a"] = 1, ["gone"] = 2 };
                    map.Remove(map.Keys.Last());
                    _ = map.Values;
                    return map;
                }

                private sealed class Hidden() : Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
            }
            """;
        const string Show =
            """$"{value.GetType().Name} {value.TryAdd("A", 5)} {value.TryAdd("b", 2)} {value.Keys.Count} {value.Values.Sum()}" """;

        return new Journey(Types, "IDictionary<string, int>", "Maps.Make()", Show).AssertArrivesOnEveryPathAsync("Hidden False True 2 3");
    }

    [Fact]
    public Task A_subclass_of_a_hash_set_keeps_its_class()
    {
        const string Tags = "public sealed class Tags(StringComparer comparer) : HashSet<string>(comparer);";
        const string Make = """new Tags(StringComparer.OrdinalIgnoreCase) { "a" }""";

        return new Journey(Tags, "ISet<string>", Make, """$"{value is Tags} {value.Remove("A")}" """).AssertArrivesOnEveryPathAsync(
            "True True"
        );
    }

    [Fact]
    public Task A_collection_with_rules_of_its_own_keeps_them_and_their_state()
    {
        const string Capped = """
            public sealed class Capped : System.Collections.ObjectModel.Collection<int>
            {
                private int _max = 100;
                private int _added;
                public static Capped Of(int max) => new() { _max = max };
                public Capped With(int item) { Add(item); return this; }
                protected override void InsertItem(int index, int item) => base.InsertItem(index, Math.Min(item, _max) + _added++);
                public static string Use(IList<int> items) { items.Add(50); return $"{items[^1]}"; }
            }
            """;

        return new Journey(Capped, "IList<int>", "Capped.Of(10).With(1)", "Capped.Use(value)").AssertArrivesOnEveryPathAsync("11");
    }

    [Fact]
    public Task A_library_dictionary_that_ignores_case_still_does()
    {
        const string Make = """new System.Text.Json.Nodes.JsonObject(new() { PropertyNameCaseInsensitive = true }) { ["a"] = 1 }""";
        const string Type = "IDictionary<string, System.Text.Json.Nodes.JsonNode?>";

        return new Journey("", Type, Make, """$"{value.Remove("A")}" """).AssertArrivesOnEveryPathAsync("True");
    }

    [Fact]
    public Task Keys_that_are_mutable_objects_stay_the_keys_of_their_copies()
    {
        const string Tally = """
            public sealed class Tally
            {
                private readonly Item _first = new();
                private readonly Dictionary<Item, int> _ranks;
                private readonly List<KeyValuePair<string, Item>> _pairs;
                public Tally() => (_ranks, _pairs) = (new() { [_first] = 7 }, [new("a", _first)]);
                public string Use() => $"{_ranks[_first]} {_first.Uses++} {_pairs[0].Value.Uses}";
            }
            """;

        return new Journey(Item + Tally, "Tally", "new Tally()", "value.Use()").AssertArrivesOnEveryPathAsync("7 0 1");
    }

    [Fact]
    public Task A_json_node_in_extension_data_is_copied()
    {
        const string Open = "public sealed class Open { [JsonExtensionData] public Dictionary<string, object> More { get; set; } = []; }";
        const string Make = """new Open { More = { ["tags"] = new System.Text.Json.Nodes.JsonObject { ["a"] = 1 } } }""";
        const string Show = """$"{((System.Text.Json.Nodes.JsonObject)value.More["tags"]).Remove("a")}" """;

        return new Journey(Open, "Open", Make, Show).AssertArrivesOnEveryPathAsync("True");
    }
}
