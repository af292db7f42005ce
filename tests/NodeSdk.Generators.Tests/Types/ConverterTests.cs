namespace NodeSdk.Generators.Tests.Types;

/// <summary>Converters and the other forms that do not follow from a type's members.</summary>
[Trait("Speed", "Slow")]
public sealed class ConverterTests
{
    private const string IdConverter = """
        public sealed class IdConverter : JsonConverter<Id>
        {
            public override Id Read(ref System.Text.Json.Utf8JsonReader reader, Type type, System.Text.Json.JsonSerializerOptions options) =>
                Id.Of(System.Text.Json.JsonSerializer.Deserialize<int>(ref reader, options));

            public override void Write(System.Text.Json.Utf8JsonWriter writer, Id value, System.Text.Json.JsonSerializerOptions options) =>
                writer.WriteNumberValue(value.Value);
        }
        """;

    private const string PlainId = "public readonly record struct Id(int Value) { public static Id Of(int value) => new(value); }";
    private const string HiddenId =
        "public sealed class Id { private Id() { } internal int Value; public static Id Of(int value) => new() { Value = value }; }";
    private const string Converted = "[JsonConverter(typeof(IdConverter))]";
    private const string Show = """$"{value.Value}" """;

    [Fact]
    public async Task A_converter_applies_to_a_type_whose_members_do_not_restore_it()
    {
        var journey = new Journey(Converted + HiddenId + IdConverter, "Id", "Id.Of(42)", Show);

        await journey.AssertRoundTripsAsync("42", "42");
        Assert.Matches("^error: .*The converter of Id refuses it", await journey.ConfigureAsync("forty-two"));
    }

    [Fact]
    public Task A_converter_applies_to_a_member_and_to_keys() =>
        new Journey(
            $"public sealed record T([property: JsonConverter(typeof(IdConverter))] Id? One); {HiddenId} {IdConverter}",
            "T",
            "new T(Id.Of(42))",
            """$"{value.One!.Value}" """
        ).AssertRoundTripsAsync("{'one':42}", "42");

    [Fact]
    public async Task A_type_that_loses_nothing_keeps_its_plain_form_and_gets_a_hint()
    {
        var journey = new Journey(Converted + PlainId + IdConverter, "Id", "Id.Of(42)", Show);

        await journey.AssertRoundTripsAsync("{'value':42}", "42");
        Assert.Contains(journey.Built.Hints, hint =>
            hint.Id == "NODE037" && hint.GetMessage(null).StartsWith("[JsonConverter] on 'Id'", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("[assembly: NodeConverter(typeof(Shop.Id), typeof(Shop.IdConverter))]", "")]
    [InlineData("", "[NodeConverter]" + Converted)]
    public async Task A_type_that_opts_in_is_converted_and_still_reads_its_plain_form(string onAssembly, string onType)
    {
        var journey = new Journey(
            onType + PlainId + IdConverter,
            "Id?",
            "Id.Of(42)",
            """$"{value?.Value}" """,
            new TestProject(onAssembly)
        );

        await journey.AssertRoundTripsAsync("42", "42");
        Assert.Equal("7", await journey.ConfigureAsync(Samples.Value("{'value':7}")));
        Assert.StartsWith("error:", await journey.ConfigureAsync(Samples.Value("{'other':7}")));
    }

    [Fact]
    public async Task A_library_gives_a_converter_and_its_schema_to_the_projects_that_use_it()
    {
        const string Attribute = """
            [assembly: NodeConverter(typeof(Domain.Id), typeof(Domain.IdConverter), Schema = "{ \"type\": \"integer\", \"minimum\": 1 }")]
            """;
        Built library = new TestProject(Attribute, $"namespace Domain; {HiddenId} {IdConverter}".Replace("internal", "public"))
        {
            Name = "Domain",
        }.Build();
        var journey = new Journey("", "Domain.Id", "Domain.Id.Of(42)", Show, new TestProject { Libraries = [library] });

        await journey.AssertRoundTripsAsync("42", "42");
        Assert.Contains("must be at least 1", await journey.ConfigureAsync(0));
    }

    [Fact]
    public Task A_converted_value_can_be_a_key() =>
        new Journey(
            "[NodeConverter]" + Converted + PlainId + IdConverter,
            "IReadOnlyDictionary<Id, string>",
            """new Dictionary<Id, string> { [new(4)] = "a" }""",
            "value[new(4)]"
        ).AssertRoundTripsAsync("{'4':'a'}", "a");

    [Theory]
    [InlineData("", "'inStock'")]
    [InlineData("[NodeConverter]", "'InStock'")]
    public async Task An_enum_with_a_string_converter_stays_in_camel_case_until_it_opts_in(string optIn, string json)
    {
        string type = $"{optIn} [JsonConverter(typeof(JsonStringEnumConverter))] public enum State {{ Sold, InStock }}";
        var journey = new Journey(type, "State", "State.InStock", "value.ToString()");

        await journey.AssertRoundTripsAsync(json, "InStock");
        Assert.Equal("Sold", await journey.ConfigureAsync("sold"));
    }

    [Theory]
    [InlineData("Access.Read | Access.Run", "'read, run'", "Read, Run")]
    [InlineData("Access.Read | Access.Write", "'readWrite'", "ReadWrite")]
    [InlineData("default", "0", "0")]
    public async Task Flags_are_names_with_commas_between_them(string value, string json, string expected)
    {
        const string Access = "[Flags] public enum Access : sbyte { Read = 1, Write = 2, ReadWrite = 3, Run = -128 }";
        var journey = new Journey(Access, "Access", value, "value.ToString()");

        await journey.AssertRoundTripsAsync(json, expected);
        Assert.StartsWith("error:", await journey.ConfigureAsync("read, delete"));
        Assert.StartsWith("error:", await journey.ConfigureAsync(1));
    }

    [Theory]
    [InlineData("long", "-7", "-7", "1.5")]
    [InlineData("decimal", "1.5m", "1.5", "one")]
    [InlineData("Guid", "Guid.Empty", "00000000-0000-0000-0000-000000000000", "0")]
    [InlineData("DayOfWeek", "DayOfWeek.Friday", "friday", "5")]
    [InlineData("DateOnly", "new DateOnly(2027, 3, 1)", "2027-03-01", "March")]
    public async Task A_dictionary_may_have_keys_that_are_not_strings(string type, string key, string name, string badName)
    {
        var journey = new Journey(
            "",
            $"IReadOnlyDictionary<{type}, int>",
            $"new Dictionary<{type}, int> {{ [{key}] = 1 }}",
            $"value[{key}].ToString()"
        );

        await journey.AssertRoundTripsAsync($"{{'{name}':1}}", "1");
        Assert.Contains($"'value.{badName}' has a name that must", await journey.ConfigureAsync(Samples.Value($"{{'{badName}':1}}")));
    }

    [Theory]
    [InlineData("JsonNode", "[1,{'a':2}]")]
    [InlineData("JsonObject", "{'a':[1]}")]
    [InlineData("JsonArray", "[null]")]
    [InlineData("JsonValue", "1.5")]
    public Task A_json_node_is_its_json(string kind, string json)
    {
        string type = $"System.Text.Json.Nodes.{kind}";
        string text = json.Replace('\'', '"');
        return new Journey(
            "",
            type,
            $"({type})System.Text.Json.Nodes.JsonNode.Parse(\"\"\" {text} \"\"\")!",
            "value.ToJsonString()"
        ).AssertRoundTripsAsync(json, text);
    }

    [Fact]
    public async Task A_parsable_type_with_no_other_form_is_its_text()
    {
        var journey = new Journey("", "System.Net.IPAddress", "System.Net.IPAddress.Loopback", "value.ToString()");

        await journey.AssertRoundTripsAsync("'127.0.0.1'", "127.0.0.1");
        Assert.StartsWith("error:", await journey.ConfigureAsync("localhost"));
    }

    [Theory]
    [InlineData("public", "{'code':'TEA'}")]
    [InlineData("private", "'TEA'")]
    public Task A_parsable_type_keeps_a_plain_form_that_restores_it(string constructor, string json) =>
        new Journey(
            $$"""
            public readonly struct Sku : IParsable<Sku>
            {
                {{constructor}} Sku(string code) => Code = code;
                public string Code { get; }
                public static Sku Parse(string s, IFormatProvider? provider) => new(s);
                public static bool TryParse(string? s, IFormatProvider? provider, out Sku result) { result = new(s!); return true; }
                public override string ToString() => Code;
            }
            """,
            "Sku",
            """Sku.Parse("TEA", null)""",
            "value.Code"
        ).AssertRoundTripsAsync(json, "TEA");

    [Theory]
    [InlineData("[assembly: {|NODE038:NodeConverter|}]")]
    [InlineData("[assembly: {|NODE038:NodeConverter(typeof(Id), typeof(string))|}]")]
    [InlineData("[assembly: {|NODE038:NodeConverter(typeof(Guid), typeof(IdConverter))|}]")]
    [InlineData("[assembly: {|NODE038:NodeConverter(typeof(Id), typeof(IdConverter), Schema = \"{ \\\"type\\\": \\\"int\\\" }\")|}]")]
    [InlineData("[assembly: NodeConverter(typeof(Id), typeof(IdConverter)), {|NODE038:NodeConverter(typeof(Id), typeof(IdConverter))|}]")]
    [InlineData("[{|NODE038:NodeConverter|}]")]
    public Task A_converter_that_cannot_be_used_is_an_error(string attribute) => AnalyzerCheck.Of($"{attribute} {PlainId} {IdConverter}");

    [Fact]
    public Task A_converter_writes_a_key_with_its_method_for_names() =>
        new Journey(
            """
            [NodeConverter, JsonConverter(typeof(IdConverter))] public readonly record struct Id(int Value);
            public sealed class IdConverter : JsonConverter<Id>
            {
                public override Id Read(ref System.Text.Json.Utf8JsonReader r, Type t, System.Text.Json.JsonSerializerOptions o) =>
                    new(r.GetInt32());
                public override void Write(System.Text.Json.Utf8JsonWriter w, Id id, System.Text.Json.JsonSerializerOptions o) =>
                    w.WriteNumberValue(id.Value);
                public override Id ReadAsPropertyName(
                    ref System.Text.Json.Utf8JsonReader r, Type t, System.Text.Json.JsonSerializerOptions o) =>
                    new(int.Parse(r.GetString()![3..]));
                public override void WriteAsPropertyName(
                    System.Text.Json.Utf8JsonWriter w, Id id, System.Text.Json.JsonSerializerOptions o) =>
                    w.WritePropertyName($"id-{id.Value}");
            }
            """,
            "IReadOnlyDictionary<Id, string>",
            """new Dictionary<Id, string> { [new(4)] = "a" }""",
            "value[new(4)]"
        ).AssertRoundTripsAsync("{'id-4':'a'}", "a");

    [Fact]
    public Task An_interface_with_a_converter_is_copied_for_each_reader()
    {
        const string Types = """
            [JsonConverter(typeof(Numeric))] public interface ICounter { int N { get; set; } }
            public sealed class Counter : ICounter { public int N { get; set; } }
            public sealed class Numeric : JsonConverter<ICounter>
            {
                public override ICounter Read(ref System.Text.Json.Utf8JsonReader r, Type t, System.Text.Json.JsonSerializerOptions o) => new Counter { N = r.GetInt32() };
                public override void Write(System.Text.Json.Utf8JsonWriter w, ICounter v, System.Text.Json.JsonSerializerOptions o) =>
                    w.WriteNumberValue(v.N);
            }
            """;

        return new Journey(Types, "ICounter", "new Counter { N = 1 }", """$"{value.N++}" """).AssertRoundTripsAsync("1", "1");
    }

    [Fact]
    public Task A_key_needs_no_opt_in()
    {
        const string Types = """
            [JsonConverter(typeof(Numeric))] public readonly record struct Id(int N);
            public sealed class Numeric : JsonConverter<Id>
            {
                public override Id Read(ref System.Text.Json.Utf8JsonReader r, Type t, System.Text.Json.JsonSerializerOptions o) => new(r.GetInt32());
                public override void Write(System.Text.Json.Utf8JsonWriter w, Id v, System.Text.Json.JsonSerializerOptions o) =>
                    w.WriteNumberValue(v.N);
            }
            """;

        return new Journey(Types, "Dictionary<Id, string>", """new() { [new(3)] = "a" }""", "value[new(3)]").AssertRoundTripsAsync(
            "{'3':'a'}",
            "a"
        );
    }
}
