namespace NodeSdk.Generators.Tests.Types;

/// <summary>A type behaves the same in the project and in a library, of which the generator sees only the declarations.</summary>
[Trait("Speed", "Slow")]
public sealed class LibraryTypeTests
{
    /// <summary>Builds the journey of a type <c>T</c> twice: with the type in the project, and with it in a library.</summary>
    private static Journey[] Journeys(string declarations, string make, string show)
    {
        Built library = new TestProject($"namespace Shop; {declarations}") { Name = "Domain" }.Build();
        return [new(declarations, "T", make, show), new("", "T", make, show, new TestProject { Libraries = [library] })];
    }

    [Theory]
    [InlineData("public Part P { get; } = new(); public T Set() { P.N = 7; return this; } public int Get() => P.N;", "{'p':{'n':7}}")]
    [InlineData(
        "readonly List<object> _events = []; [JsonIgnore] public IReadOnlyList<object> DomainEvents => _events; readonly List<int> _all = []; "
            + "public IReadOnlyList<int> Lines => _all; public T Set() { _all.Add(7); return this; } public int Get() => _all.Sum();",
        "{'lines':[7]}"
    )]
    [InlineData(
        "int _cents; [JsonIgnore] public bool IsEmpty => _cents == 0; public decimal Balance => _cents / 100m; "
            + "public T Set() { _cents = 7; return this; } public int Get() => _cents;",
        "{'balance':0.07}"
    )]
    [InlineData(
        "readonly System.Text.StringBuilder _log = new(); public string Text => _log.ToString(); "
            + "public T Set() { _log.Append(7); return this; } public int Get() => int.Parse(Text);",
        "{'text':'7'}"
    )]
    [InlineData(
        "public Guid Key { get; } = Guid.NewGuid(); public T Set() => this; public int Get() => 7;",
        "{'key':'00000000-0000-0000-0000-000000000007'}"
    )]
    public async Task State_that_json_shows_but_cannot_set_is_a_warning_and_then_an_error(string members, string config)
    {
        string types =
            $$"""public sealed class Part { public int N { get; set; } } public sealed class T { public int? Id { get; init; } {{members}} }""";
        foreach (Journey journey in Journeys(types, "new T().Set()", """$"{value.Get()}" """))
        {
            Assert.Equal(["NODE034"], journey.Warnings);
            await journey.AssertArrivesOnEveryPathAsync("7");
            Assert.Matches("^error: .*Nothing can set the member", await journey.ResumeAsync());
            Assert.Matches("^error: .*Nothing can set the member", await journey.ConfigureAsync(Samples.Value(config)));
        }
    }

    [Theory]
    [InlineData(
        "string? _c; public string? Name { get; set; } public string Upper => _c ??= Name!.ToUpperInvariant();",
        "new T { Name = \"a\" }",
        "Upper"
    )]
    [InlineData(
        "public T(int n) { N = n; Sum = new(n * 2); } public int N { get; } public Total Sum { get; } public sealed record Total(int N);",
        "new T(2)",
        "Sum"
    )]
    public async Task A_cache_or_a_derived_member_is_restored(string members, string make, string member)
    {
        foreach (Journey journey in Journeys($"public sealed class T {{ {members} }}", make, $$"""$"{value.{{member}}}" """))
        {
            Assert.Empty(journey.Warnings);
            Assert.Matches("^(A|Total { N = 4 })$", await journey.ResumeAsync());
        }
    }

    [Fact]
    public async Task A_getter_that_returns_a_copy_is_not_taken_for_filled()
    {
        const string Type = """
            public sealed class T { readonly List<int> _items = []; public List<int> Items => [.. _items]; public T Add() { _items.Add(7); return this; } }
            """;
        foreach (Journey journey in Journeys(Type, "new T().Add()", """$"{value.Items.Count}" """))
        {
            Assert.Matches("^error: .*'Items' of T", await journey.ResumeAsync());
        }
    }

    [Fact]
    public async Task A_member_is_left_out_only_where_a_new_instance_has_the_same_value()
    {
        const string Type = """
            public sealed class T
            {
                [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] public bool On { get; init; } = true;
                [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] public string? Note { get; init; }
                public required string Name { get; init; }
            }
            """;
        foreach (Journey journey in Journeys(Type, """new T { On = false, Name = "a" }""", """$"{value.On}{value.Note}" """))
        {
            await journey.AssertRoundTripsAsync("{'on':false,'name':'a'}", "False");
        }
    }

    [Fact]
    public async Task A_lazy_sequence_is_read_once()
    {
        const string Type =
            "public sealed record T(IEnumerable<int> Rows) { public static T Counting() { int n = 0; return new(new int[2].Select(_ => n++)); } }";
        foreach (
            Journey journey in Journeys(Type, "T.Counting()", """$"{value.Rows.Count()}" + (value.Rows.First() == value.Rows.First())""")
        )
        {
            await journey.AssertArrivesOnEveryPathAsync("2True");
        }
    }

    [Fact]
    public async Task A_callback_that_outside_code_sets_leaves_ignored_members_alone()
    {
        const string Type =
            "public sealed class T { [JsonIgnore] public Action? Done { get; set; } [JsonIgnore] public string? Note { get; set; } }";
        foreach (Journey journey in Journeys(Type, """new T { Note = "kept" }""", """value.Note += "!" """))
        {
            await journey.AssertArrivesOnEveryPathAsync("kept!");
        }
    }

    [Fact]
    public async Task An_object_stays_subscribed_to_its_own_collection()
    {
        const string Type = """
            public sealed class T
            {
                public T() => Lines.CollectionChanged += (_, _) => Total = Lines.Sum();
                public System.Collections.ObjectModel.ObservableCollection<int> Lines { get; } = [];
                public int? Total { get; set; }
                public string Add() { Lines.Add(5); return $"{Total}"; }
            }
            """;
        foreach (Journey journey in Journeys(Type, "new T { Lines = { 1 } }", "value.Add()"))
        {
            await journey.AssertArrivesOnEveryPathAsync("6");
        }
    }

    [Fact]
    public async Task A_private_converter_is_used()
    {
        const string Type = """
            [JsonConverter(typeof(Converter))]
            public sealed class T
            {
                private readonly int _n;
                private T(int n) => _n = n;
                public static T Of(int n) => new(n);
                public override string ToString() => $"{_n}";

                private sealed class Converter : JsonConverter<T>
                {
                    public override T Read(ref System.Text.Json.Utf8JsonReader reader, Type type, System.Text.Json.JsonSerializerOptions options) =>
                        new(reader.GetInt32());

                    public override void Write(System.Text.Json.Utf8JsonWriter writer, T value, System.Text.Json.JsonSerializerOptions options) =>
                        writer.WriteNumberValue(value._n);
                }
            }
            """;
        foreach (Journey journey in Journeys(Type, "T.Of(7)", "value.ToString()"))
        {
            await journey.AssertRoundTripsAsync("7", "7");
        }
    }

    [Theory]
    [InlineData("public record T; public sealed record Many<X>(List<X> Items) : T;")]
    [InlineData(
        "public class T { public virtual void Bump() { } private sealed class Counter : T { int _n; public override void Bump() => _n++; } }"
    )]
    public void A_mutable_subclass_that_cannot_be_copied_is_reported(string types)
    {
        var journey = new Journey(types, "T", "new T()", "\"\"");

        // An output is never rebuilt, so sharing is its only fault.
        Assert.Equal(["NODE034", "NODE039"], journey.Warnings);
        Assert.Contains(journey.Built.Diagnostics, warning => warning.Id == "NODE034" && warning.GetMessage(null).Contains("also share"));
    }

    [Fact]
    public async Task A_text_that_does_not_parse_as_the_same_value_is_an_error()
    {
        const string Type = """
            public readonly record struct T : IParsable<T>
            {
                private readonly string _digits;
                private T(string digits) => _digits = digits;
                public static T Parse(string s, IFormatProvider? provider) => new(s);
                public static bool TryParse(string? s, IFormatProvider? provider, out T result) { result = new(s!); return true; }
                public override string ToString() => "**" + _digits[2..];
            }
            """;

        Assert.Contains(
            "does not parse as the same value",
            await new Journey(Type, "T", """T.Parse("4242", null)""", "\"\"").ResumeAsync()
        );
    }

    [Theory]
    [InlineData("private readonly List<int> _allowed = [1]; public bool IsAllowed() => _allowed.Contains(N);")]
    [InlineData("private int _h; public override int GetHashCode() => _h == 0 ? _h = N : _h;")]
    public async Task A_private_field_of_a_type_that_is_only_queried_is_not_state(string members)
    {
        foreach (
            Journey journey in Journeys(
                $"public sealed class T {{ public int N {{ get; init; }} {members} }}",
                "new T { N = 1 }",
                "value.N.ToString()"
            )
        )
        {
            Assert.DoesNotContain("NODE034", journey.Warnings);
            Assert.Equal("1", await journey.ResumeAsync());
        }
    }
}
