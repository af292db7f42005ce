using NodeSdk.CodeFixes;
using NodeSdk.Testing;

namespace NodeSdk.Generators.Tests;

/// <summary>The code fixes for a type that JSON cannot restore, and for a converter that is not applied.</summary>
public sealed class TypeFixTests
{
    private const string Echo = """
        namespace Shop;

        public static class Methods
        {
            [NodeProcessor("shop:echo", "data")]
            public static string? Take(T value) => value.ToString();
        }

        """;

    private const string Show = """public override string ToString() => $"{A} {B}";""";
    private const string Mark = "Mark a constructor of 'T' [JsonConstructor]";
    private const string Add = "Add a [JsonConstructor] to 'T'";
    private const string Setters = "Mark the private setters of 'T' [JsonInclude]";
    private const string Include = "Mark the hidden members of 'T' [JsonInclude]";
    private const string Ignore = "Mark the hidden members of 'T' [JsonIgnore]";
    private const string NewConverter = "Add a converter for 'T'";

    private const string Closed = """
        public sealed class T
        {
            private T(int a) => A = a;
            public int A { get; }
            public static T Of(int a) => new(a);
            public override string ToString() => $"{A}";
        }
        """;

    private const string Converter = """
        public sealed class Numbers : JsonConverter<T>
        {
            public override T Read(ref System.Text.Json.Utf8JsonReader r, Type t, System.Text.Json.JsonSerializerOptions o) =>
                T.Of(r.GetInt32());
            public override void Write(System.Text.Json.Utf8JsonWriter w, T value, System.Text.Json.JsonSerializerOptions o) =>
                w.WriteNumberValue(value.A);
        }
        """;

    private const string Plain = """
        public sealed record T(int A) { public static T Of(int a) => new(a); public override string ToString() => $"{A}"; }
        """;

    [Theory]
    [InlineData("class T { private T(int a, int b) { A = a; B = b; } public int A { get; } public int B { get; }", Mark)]
    [InlineData("readonly struct T { private T(int a, int b) { A = a; B = b; } public int A { get; } public int B { get; }", Mark)]
    [InlineData("class T { private int _b; private T(int x, int y) { A = x; _b = y; } public int A { get; } public int B => _b;", Mark)]
    [InlineData("class T { public int A { get; private set; } public int B { get; private set; }", Setters, Add)]
    [InlineData("class T { private T() { } public int A { get; private set; } public int B { get; private set; }", Setters, Add)]
    [InlineData("class T { private T() { } public int A { get; init; } public int B { get; init; }", Mark)]
    [InlineData("record T(int A) { private int _b; public int B => _b; public void Count() => _b++;", Add)]
    [InlineData("class T { public T(string s) { A = s[0]; B = s[1]; } public int A { get; } public int B { get; }", Add)]
    public async Task After_each_fix_the_type_is_restored_from_config(string declaration, params string[] titles)
    {
        Dictionary<string, TestProject> results = await FixAsync($"public {declaration} {Show} }}");

        Assert.Equal(titles, results.Keys);
        foreach (TestProject project in results.Values)
        {
            Assert.Equal("1 2", await SeeAsync(project, "{'a':1,'b':2}"));
        }
    }

    [Fact]
    public async Task Hidden_members_are_all_included_or_all_ignored()
    {
        Dictionary<string, TestProject> results = await FixAsync(
            $$"""public class T { private int A; private int B { get; set; } public void Count() => B += A++; {{Show}} }"""
        );

        Assert.Equal([Include, Ignore], results.Keys);
        Assert.Equal("1 2", await SeeAsync(results[Include], "{'a':1,'b':2}"));
        Assert.Equal("0 0", await SeeAsync(results[Ignore], "{}"));
    }

    [Fact]
    public async Task Each_subclass_is_named_and_restored()
    {
        const string Types = """
            /// <summary>Kept.</summary>
            public record T;

            public record Dog(int Tricks) : T;

            public sealed record GuideDog(int Tricks) : Dog(Tricks);
            """;

        TestProject project = Assert.Single(await FixAsync(Types)).Value;

        Assert.StartsWith(
            """
            namespace Shop;

            /// <summary>Kept.</summary>
            [JsonDerivedType(typeof(Dog), "dog")]
            [JsonDerivedType(typeof(GuideDog), "guideDog")]
            public record T;
            """,
            project.Sources[1]
        );
        Assert.Equal("GuideDog { Tricks = 3 }", await SeeAsync(project, "{'$type':'guideDog','tricks':3}"));
    }

    [Fact]
    public async Task An_added_constructor_is_formatted_and_the_implicit_one_stays()
    {
        const string Before = """
            public sealed class T
            {
                private string? _note;

                public string? Note => _note;

                public static T Of(string note) => new() { _note = note };
            }
            """;
        const string After = """
            public sealed class T
            {
                private string? _note;

                public T()
                {
                }

                [JsonConstructor]
                private T(string? note)
                {
                    _note = note;
                }

                public string? Note => _note;

                public static T Of(string note) => new() { _note = note };
            }
            """;

        Assert.Equal("namespace Shop;\n\n" + After, Assert.Single(await FixAsync(Before)).Value.Sources[1]);
    }

    [Fact]
    public async Task A_port_in_another_file_than_its_node_is_mended_whole()
    {
        const string Node = """
            namespace Shop;
            [NodeProcessor("shop:a", "data")]
            public sealed class Node : INode<P, None> { public NodeResult<None> Process(P p, NodeContext c) => None.Value; }
            """;
        const string Ports = """
            namespace Shop;
            public sealed record P([Connectable] T Value);
            public sealed class T { private T() { } public int A { get; private set; } }
            """;

        Dictionary<string, TestProject> results = await Fixer.ApplyEachAsync(new LostStateFix(), new TestProject(Node, Ports));

        Assert.Empty(results[Setters].Build().Diagnostics);
    }

    [Fact]
    public async Task A_type_that_no_attribute_restores_gets_a_converter()
    {
        Dictionary<string, TestProject> results = await FixAsync("public sealed class T(int seed) { public int Next() => seed; }");

        Assert.Equal([NewConverter], results.Keys);
        Assert.Empty(results[NewConverter].Build().Diagnostics);
    }

    [Theory]
    [InlineData(Converter, "")]
    [InlineData("", Converter)]
    public async Task Someone_elses_type_gets_the_converter_that_is_there(string inLibrary, string inProject)
    {
        TestProject before = Using(Closed + inLibrary, inProject);

        (string title, TestProject after) = Assert.Single(await Fixer.ApplyEachAsync(new LostStateFix(), before));

        Assert.Equal("Convert 'T' with 'Shop.Numbers'", title);
        Assert.Equal("7", await SeeAsync(after, "7"));
    }

    [Fact]
    public async Task A_type_of_NodaTime_is_offered_the_factory_of_its_serialization_package()
    {
        Type factory = typeof(NodaTime.Serialization.SystemTextJson.NodaTimeDefaultJsonConverterFactory);
        var before = new TestProject("using T = NodaTime.Instant;\n\n" + Echo) { Packages = Toolchain.OtherPackages };

        Dictionary<string, TestProject> results = await Fixer.ApplyEachAsync(new LostStateFix(), before);

        Assert.Equal("2027-03-01T09:30:00Z", await SeeAsync(results[$"Convert 'Instant' with '{factory}'"], "'2027-03-01T09:30:00Z'"));
    }

    [Fact]
    public async Task Someone_elses_type_with_no_converter_gets_a_class_to_fill_in()
    {
        TestProject after = (await Fixer.ApplyEachAsync(new LostStateFix(), Using(Closed)))[NewConverter];

        Assert.Empty(after.Build().Diagnostics);
        Assert.Contains(
            """
            [assembly: NodeConverter(typeof(Shop.T), typeof(Shop.TConverter))]

            namespace Shop;

            public sealed class TConverter : JsonConverter<T>
            """,
            after.Sources[^1]
        );
    }

    [Theory]
    [InlineData("[JsonConverter(typeof(Numbers))]" + Plain + Converter, "7", "7")]
    [InlineData(
        "public sealed record T([property: JsonConverter(typeof(JsonStringEnumConverter))] DayOfWeek A);",
        "{'a':'Friday'}",
        "T { A = Friday }"
    )]
    public async Task A_converter_of_the_project_is_applied_where_it_stands(string types, string json, string expected)
    {
        var before = new TestProject(Echo, "namespace Shop;\n" + types);

        TestProject after = Assert.Single(await Fixer.ApplyEachAsync(new ApplyConverterFix(), before)).Value;

        Assert.Contains(")), NodeConverter]", after.Sources[1]);
        Assert.Equal(expected, await SeeAsync(after, json));
    }

    [Fact]
    public async Task The_converter_of_someone_elses_type_is_applied_on_the_assembly()
    {
        TestProject before = Using("[JsonConverter(typeof(Numbers))]" + Plain + Converter);

        TestProject after = Assert.Single(await Fixer.ApplyEachAsync(new ApplyConverterFix(), before)).Value;

        Assert.StartsWith("[assembly: NodeConverter(typeof(Shop.T), typeof(Shop.Numbers))]\n\nnamespace Shop;", after.Sources[0]);
        Assert.Equal("7", await SeeAsync(after, "7"));
    }

    private static TestProject Using(string library, string own = "") =>
        new(Echo, "namespace Shop;\n" + own) { Libraries = [new TestProject("namespace Shop;\n" + library) { Name = "Domain" }.Build()] };

    private static Task<Dictionary<string, TestProject>> FixAsync(string types) =>
        Fixer.ApplyEachAsync(new LostStateFix(), new TestProject(Echo, "namespace Shop;\n\n" + types));

    /// <summary>Builds with no diagnostic, and returns the text of the value that the node gets from some JSON.</summary>
    private static async Task<string> SeeAsync(TestProject project, string json)
    {
        Built built = project.BuildClean();
        Assert.Empty(built.Hints);
        TestRun run = await new NodeTester(built.Catalog).RunAsync("shop:echo", Samples.Value($"{{'value':{json}}}").ToJsonString());
        return run.AssertCompleted().Result.Outputs.GetString("result");
    }
}
