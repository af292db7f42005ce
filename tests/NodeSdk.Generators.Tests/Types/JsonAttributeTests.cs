namespace NodeSdk.Generators.Tests.Types;

/// <summary>System.Text.Json's attributes mean what they mean there, on every path.</summary>
[Trait("Speed", "Slow")]
public sealed class JsonAttributeTests
{
    private const string Payments = """
        public sealed record Card(decimal Amount, string Last4) : Payment(Amount);
        public sealed record Split(decimal Amount, IReadOnlyList<Payment> Parts) : Payment(Amount);
        """;

    [Fact]
    public async Task A_polymorphic_value_keeps_its_class()
    {
        const string Base =
            """[JsonDerivedType(typeof(Card), "card"), JsonDerivedType(typeof(Split), 2)] public record Payment(decimal Amount);""";
        const string Show = "string.Join(' ', ((Split)value).Parts.Select(part => part.GetType().Name))";
        var journey = new Journey(Base + Payments, "Payment", """new Split(3, [new Card(1, "42"), new Payment(2)])""", Show);

        await journey.AssertRoundTripsAsync(
            "{'$type':2,'amount':3,'parts':[{'$type':'card','amount':1,'last4':'42'},{'amount':2}]}",
            "Card Payment"
        );
        Assert.Contains(
            """'value.$type' must be one of ["card", 2]""",
            await journey.ConfigureAsync(Samples.Value("{'$type':'cash','amount':1}"))
        );
        Assert.Contains("'value.last4' is required", await journey.ConfigureAsync(Samples.Value("{'amount':1,'$type':'card'}")));
    }

    [Fact]
    public async Task An_interface_is_one_of_its_classes()
    {
        const string Shapes = """
            [JsonPolymorphic(TypeDiscriminatorPropertyName = "kind"), JsonDerivedType(typeof(Circle), "circle"), JsonDerivedType(typeof(Dot), "dot")]
            public interface IShape;
            public sealed record Circle([Range(1, 9)] double Radius) : IShape;
            public readonly record struct Dot : IShape;
            """;
        var journey = new Journey(Shapes, "IShape", "new Circle(2)", "value.ToString()!");

        await journey.AssertRoundTripsAsync("{'kind':'circle','radius':2}", "Circle { Radius = 2 }");
        Assert.Equal("kind", journey.Schema["discriminator"]["propertyName"]);
        Assert.Equal(["circle", "dot"], journey.Schema["oneOf"].GetArray().Select(one => one["properties"]["kind"]["const"].GetString()));
        Assert.Equal("Dot { }", await journey.ConfigureAsync(Samples.Value("{'kind':'dot'}")));
        Assert.Contains("'value.kind' is missing", await journey.ConfigureAsync(Samples.Value("{'radius':2}")));
        Assert.Contains("must be at most 9", await journey.ConfigureAsync(Samples.Value("{'kind':'circle','radius':10}")));
    }

    [Fact]
    public async Task A_subclass_that_was_output_as_itself_reaches_a_port_of_its_base_after_a_pause()
    {
        const string Types = """
            [JsonDerivedType(typeof(Card), "card"), JsonDerivedType(typeof(Split), "split")] public abstract record Payment(decimal Amount);
            public static class Cards { [NodeProcessor("shop:card", "data")] public static Card Make() => new(1, "42"); }
            """;
        CompiledGraph graph = new Journey(Types + Payments, "Payment", "Cards.Make()", "value.ToString()").Load(
            """
            { "nodes": [{ "id": "m", "type": "shop:card" }, { "id": "ask", "type": "core:approval" }, { "id": "t", "type": "shop:take" }],
              "edges": [{ "from": "m", "to": "ask" }, { "from": "ask", "to": "t" }, { "from": "m.result", "to": "t.value" }],
              "outputs": { "seen": "t.result", "json": "m.result" } }
            """
        );

        RunSnapshot snapshot = RunSnapshot.Parse((await graph.RunAsync()).Snapshot!.ToJsonString());
        RunResult result = await graph.ResumeAsync(snapshot.WithAnswer(true));

        Assert.Equal(
            Samples.Value("{'seen':'Card { Amount = 1, Last4 = 42 }','json':{'amount':1,'last4':'42'}}"),
            result.Outputs.ToNodeValue()
        );
    }

    [Theory]
    [InlineData(
        "FailSerialization",
        "error: An output cannot be written as JSON. The class Gold is not one that [JsonDerivedType] names on Payment."
    )]
    [InlineData("FallBackToBaseType", "Payment")]
    [InlineData("FallBackToNearestAncestor", "Card")]
    public async Task An_unnamed_subclass_is_handled_as_its_base_type_says(string handling, string expected)
    {
        string types = $"""
            [JsonPolymorphic(UnknownDerivedTypeHandling = JsonUnknownDerivedTypeHandling.{handling}), JsonDerivedType(typeof(Card), "card")]
            public record Payment;
            public record Card : Payment;
            public record Gold : Card;
            """;
        var journey = new Journey(types, "Payment", "new Gold()", "value.GetType().Name");

        await journey.AssertArrivesOnEveryPathAsync("Gold");
        RunResult written = await journey.WriteAsync();
        Assert.Equal(
            expected,
            written.Error is { } error ? $"error: {error.Message}" : await journey.ConfigureAsync(written.Outputs["json"])
        );
    }

    [Fact]
    public Task Private_members_and_a_private_constructor_are_used_where_they_are_marked() =>
        new Journey(
            """
            public sealed class Account<TId> where TId : struct
            {
                [JsonInclude, JsonPropertyName("pin")] private int _pin;
                [JsonConstructor] private Account(TId id) => Id = id;
                public TId Id { get; }
                public required string Owner { get; init; }
                [JsonInclude] public decimal Balance { get; private set; }
                public static Account<TId> Open(TId id) => new(id) { Owner = "Ada", Balance = 5, _pin = 9 };
                public override string ToString() => $"{Id} {Owner} {Balance} {_pin}";
            }
            """,
            "Account<int>",
            "Account<int>.Open(1)",
            "value.ToString()"
        ).AssertRoundTripsAsync("{'id':1,'pin':9,'owner':'Ada','balance':5}", "1 Ada 5 9");

    [Fact]
    public Task Private_members_of_another_assembly_are_used_where_they_are_marked()
    {
        const string Domain = """
            namespace Domain;
            public struct Money
            {
                [JsonConstructor] private Money(decimal amount) => Amount = amount;
                public decimal Amount { get; }
                [JsonInclude] public string? Unit { get; private set; }
                public static Money Of(decimal amount) => new(amount) { Unit = "EUR" };
            }
            """;
        var project = new TestProject { Libraries = [new TestProject(Domain) { Name = "Domain" }.Build()] };

        return new Journey("", "Domain.Money", "Domain.Money.Of(99)", """$"{value.Amount} {value.Unit}" """, project).AssertRoundTripsAsync(
            "{'amount':99,'unit':'EUR'}",
            "99 EUR"
        );
    }

    [Fact]
    public Task A_member_is_left_out_only_if_its_absence_reads_back_the_same() =>
        new Journey(
            """
            public sealed record T(
                [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? A,
                [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int B,
                [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] int? C,
                [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int D = 5,
                [property: JsonIgnore] int E = 6);
            """,
            "T",
            "new T(null, 0, null, 0)",
            """$"{value.A}{value.B}{value.C}{value.D}{value.E}" """
        ).AssertRoundTripsAsync("{'c':null,'d':0}", "006");

    [Fact]
    public async Task One_way_members_go_one_way_and_a_secret_among_them_is_still_masked()
    {
        const string User = """
            public sealed record User(
                [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting), Secret] string Password,
                [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenReading)] int Logins = 0);
            public static class Leak { [NodeProcessor("shop:leak", "data")] public static void Fail(User value) => throw new(value.Password); }
            """;
        var journey = new Journey(User, "User", """new User("hunter2", 3)""", """$"{value.Password} {value.Logins}" """);
        const string Leak = """
            { "nodes": [{ "id": "m", "type": "shop:make" }, { "id": "t", "type": "shop:leak" }], "edges": [{ "from": "m.value", "to": "t.value" }] }
            """;

        await journey.AssertArrivesOnEveryPathAsync("hunter2 3");
        Assert.Equal(Samples.Value("{'logins':3}"), await journey.JsonAsync());
        Assert.Equal("x 0", await journey.ConfigureAsync(Samples.Value("{'password':'x','logins':3}")));
        Assert.Equal("***", (await journey.Load(Leak).RunAsync()).Error?.Message);
    }

    [Theory]
    [InlineData("Dictionary<string, System.Text.Json.JsonElement>", "System.Text.Json.JsonSerializer.SerializeToElement(2)")]
    [InlineData("Dictionary<string, object>", "2")]
    [InlineData("System.Text.Json.Nodes.JsonObject", "2")]
    public async Task Extension_data_holds_the_members_that_are_not_declared(string type, string two)
    {
        string declaration =
            $$"""public sealed record T(int A) { public int Twice => A * 2; [JsonExtensionData] public {{type}}? Rest { get; init; } }""";
        var journey = new Journey(
            declaration,
            "T",
            $$"""new T(1) { Rest = new() { ["b"] = {{two}} } }""",
            """$"{value.Rest!.Count} {value.Rest["b"]}" """
        );

        await journey.AssertRoundTripsAsync("{'a':1,'twice':2,'b':2}", "1 2");
        Assert.Equal("1 2", await journey.ConfigureAsync(Samples.Value("{'a':1,'rest':{'b':2}}")));
    }

    [Fact]
    public async Task Numbers_are_strings_where_number_handling_says_so()
    {
        const string Type = """
            [JsonNumberHandling(JsonNumberHandling.AllowReadingFromString)]
            public sealed record T(
                [Range(1, 9)] int A,
                [property: JsonNumberHandling(JsonNumberHandling.WriteAsString)] IReadOnlyList<long?> B,
                [property: JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)] double C);
            """;
        var journey = new Journey(Type, "T", "new T(1, [2, null], double.NaN)", """$"{value.A} {value.B[0]} {double.IsNaN(value.C)}" """);

        await journey.AssertRoundTripsAsync("{'a':1,'b':['2',null],'c':'NaN'}", "1 2 True");
        Assert.Equal("3 4 False", await journey.ConfigureAsync(Samples.Value("{'a':'3','b':[4],'c':0}")));
        Assert.StartsWith("error:", await journey.ConfigureAsync(Samples.Value("{'a':'10','b':[4],'c':0}")));
        Assert.StartsWith("error:", await journey.ConfigureAsync(Samples.Value("{'a':'1,5','b':[4],'c':0}")));
    }

    [Fact]
    public Task A_collection_with_no_setter_is_filled_and_loses_what_it_started_with() =>
        new Journey(
            """
            public sealed class T
            {
                private readonly Dictionary<int, string> _names = [];
                public List<string> Tags { get; } = ["new"];
                public IDictionary<int, string> Names => _names;
                public SortedSet<int> Sizes { get; } = [];
            }
            """,
            "T",
            """new T { Tags = { "tea" }, Names = { [1] = "one" }, Sizes = { 2, 1 } }""",
            """$"{string.Join(',', value.Tags)} {value.Names[1]} {value.Sizes.Min}" """
        ).AssertRoundTripsAsync("{'tags':['new','tea'],'names':{'1':'one'},'sizes':[1,2]}", "new,tea one 1");

    [Fact]
    public Task A_rebuilt_value_is_told_so() =>
        new Journey(
            "public record struct T(int N) : IJsonOnDeserialized { private int _twice = 14; public int Twice() => _twice; public void OnDeserialized() => _twice = N * 2; }",
            "T",
            "new T(7)",
            """$"{value.Twice()}" """
        ).AssertRoundTripsAsync("{'n':7}", "14");

    [Theory]
    [InlineData("public sealed record T([property: {|NODE035:JsonPropertyOrder(1)|}] int A);")]
    [InlineData("[{|NODE035:JsonObjectCreationHandling(JsonObjectCreationHandling.Populate)|}] public sealed record T(Uri A);")]
    [InlineData("public sealed record T(int A) { [{|NODE035:JsonInclude|}] private object? Tag { get; set; } }")]
    [InlineData("public sealed record T { [{|NODE035:JsonExtensionData|}] public IReadOnlyList<int>? Rest { get; init; } }")]
    [InlineData("public sealed record T { public T() { } [{|NODE035:JsonConstructor|}] public T(int missing) { } }")]
    public Task An_attribute_that_is_not_honoured_is_reported(string declaration) =>
        AnalyzerCheck.Of(Samples.Echo($"public sealed record P([Connectable] T Value); {declaration}"));
}
