using Microsoft.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using static NodeSdk.Generators.Tests.Harness.Samples;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests legal C# that trips generators. Each case must build with no warning, and run.</summary>
public class AwkwardCodeTests
{
    [Theory]
    [InlineData( // Keywords as every kind of name, and names that generated code uses itself
            """
            public enum @enum { @class, @null }
            public record @struct(@enum @int, int Json, int Value, int Member);
            public record P([Connectable] @struct @event, [Connectable] int Class, [Connectable] int Bag,
                [Connectable] int Checker, [Connectable] int Parameters, [Connectable] int _)
            {
                [Connectable] public int Defaults { get; init; } = Math.Max(1, 2);
                [Connectable] public Optional<int> HasDefaults { get; init; }
            }
            """,
        "{'event':{'int':'null','json':1,'value':2,'member':3},'class':4,'bag':5,'checker':6,'parameters':7,'_':8}",
        "{'event':{'int':'null','json':1,'value':2,'member':3},'class':4,'bag':5,'checker':6,'parameters':7,'_':8,'defaults':2}"
    )]
    [InlineData( // Equal simple names, and names that the runtime has too
            """
            public static class A { public record Item(int X, Item? Next = null); }
            public static class B { public record Item(string X, Item? Next = null); }
            public record Slot(int In); public record Pattern(int Out);
            public record P([Connectable] A.Item One, [Connectable] B.Item Two, [Connectable] Slot Slot, [Connectable] Pattern Pattern);
            """,
        "{'one':{'x':1},'two':{'x':'a','next':{'x':'b'}},'slot':{'in':1},'pattern':{'out':2}}",
        "{'one':{'x':1,'next':null},'two':{'x':'a','next':{'x':'b','next':null}},'slot':{'in':1},'pattern':{'out':2}}"
    )]
    [InlineData( // Partial, inherited, overridden and hidden members, and fields
            """
            public abstract record Base([Connectable] int A)
            {
                [Connectable] public virtual int B { get; init; } = 2;
                [Connectable] public int C { get; init; }
            }
            public partial record P(int A, [Connectable] int D = 4) : Base(A) { public override int B { get; init; } = 20; }
            public partial record P
            {
                [Connectable] public new string C { get; init; } = "c";
                [Connectable] public required int E;
                public int Sum => A + D;
                [JsonIgnore] public object? Tag { get; init; }
            }
            """,
        "{'a':1,'e':5}",
        "{'a':1,'d':4,'b':20,'c':'c','e':5,'sum':5}"
    )]
    [InlineData( // Classes and structs with constructors of their own, and generic records
            """
            public struct Point { public Point(int x) { X = x; Y = 7; } public int X { get; } public int Y { get; set; } }
            public record Page<T>(IReadOnlyList<T> Items);
            public class P(Point point)
            {
                [Connectable] public Point Point { get; } = point;
                [Connectable] public Page<string?>? A { get; init; }
                [Connectable] public Page<string>? B { get; init; }
            }
            """,
        "{'point':{'x':1},'a':{'items':[null]},'b':{'items':['x']}}",
        "{'point':{'x':1,'y':7},'a':{'items':[null]},'b':{'items':['x']}}"
    )]
    [InlineData( // Awkward literals
            """"
            public enum Level : long { Low = long.MinValue, Same = Low, High = 1 }
            public record P(
                [Configurable] decimal A = -79228162514264337593543950335m, [Configurable] float B = 0.1f,
                [Configurable] double C = -1e-300, [Configurable] long D = long.MinValue,
                [Configurable] ulong E = ulong.MaxValue, [Configurable] string F = "\"\"\" \\ \r\n \u2028 {0}",
                [Configurable] char G = '\t', [Configurable] Level? H = Level.Same,
                [Configurable] float I = float.MaxValue, [Configurable] sbyte J = -128, [Configurable] decimal? K = 1.50m,
                [Configurable] nint L = -1, [Configurable] Guid M = default,
                [Configurable] ImmutableArray<int> N = default, [Configurable] NodeValue O = default,
                [Configurable] Int128 Q = default);
            """",
        "{}",
        """
            {'a':-79228162514264337593543950335,'b':0.1,'c':-1e-300,'d':-9223372036854775808,'e':18446744073709551615,
             'f':'\"\"\" \\ \r\n \u2028 {0}','g':'\t','h':'low',
             'i':3.4028235e38,'j':-128,'k':1.5,'l':-1,'m':'00000000-0000-0000-0000-000000000000','n':[],'o':null,'q':0}
            """
    )]
    [InlineData( // Every way to give a default
            """
            public enum Mode { Fast, VerySlow }
            public record P(
                [Configurable, DefaultValue("2026-01-31")] DateOnly A,
                [Configurable, DefaultValue(typeof(decimal), "1.25")] decimal B,
                [Configurable, DefaultValue(new[] { 1, 2 })] IReadOnlyList<int> C)
            {
                private const int Five = 5;
                [Configurable] public int D { get; init; } = Five * 2;
                [Configurable] public IReadOnlyList<Mode> E { get; init; } = [Mode.VerySlow];
                [Configurable] public TimeSpan F { get; init; } = TimeSpan.FromMinutes(Five);
                [Configurable] public string G { get; init; } = string.Empty;
                [Configurable] public Mode H { get; init; } = 0;
                [Configurable] public int I { get; init; } = 'a';
                [Configurable] public NodeValue J { get; init; } = 1.5m;
                [Configurable] public Optional<int> K { get; init; } = Optional.Of(3);
                [Configurable, Js.Default(4)] public int L { get; init; }
                [Configurable] public IReadOnlyDictionary<string, int> M { get; init; } = new Dictionary<string, int> { ["a"] = 1 };
                [Configurable] public int? N { get; init; } = 'b';
            }
            """,
        "{}",
        "{'a':'2026-01-31','b':1.25,'c':[1,2],'d':10,'e':['verySlow'],'f':'00:05:00',"
            + "'g':'','h':'fast','i':97,'j':1.5,'k':3,'l':4,'m':{'a':1},'n':98}"
    )]
    [InlineData( // Obsolete, even as an error
            """
            public enum Old { Fine, [Obsolete("No.", error: true)] Gone }
            public record P([Connectable] Old A)
            {
                [Configurable, Obsolete("No.", DiagnosticId = "SHOP1")] public int B { get; init; } = 1;
            }
            """,
        "{'a':'gone'}",
        "{'a':'gone','b':1}"
    )]
    public Task An_awkward_record_builds_and_runs(string declarations, string given, string expected) =>
        new TestProject(Echo(declarations)).Load().AssertEchoes(given, expected);

    [Fact]
    public async Task Awkward_classes_and_namespaces_build_and_run()
    {
        string[] sources =
        [
            "namespace @class.@int;" + Node("\"t:a\", \"data\"", "@void"),
            "namespace Shop.System { class Type; class Guid; "
                + Node("\"t:b\", \"data\"")
                + " } namespace Shop.NodeSdk { class CompilerServices; } class NodeStep; class Type;",
            "namespace A_B { "
                + Node("\"t:c\", \"data\"", "C")
                + " } namespace A { "
                + Node("\"t:d\", \"data\"", "B_C")
                + Node("\"t:e\", \"data\"", "b_c")
                + " }",
            "namespace Shop; public partial struct Outer { internal static class Inner { " + Node("\"t:f\", \"data\"") + " } }",
            """
                namespace Shop;
                [NodeProcessor("t:g", "data")] partial record Explicit;
                partial record Explicit : INode<None, None> { NodeResult<None> INode<None, None>.Process(None p, NodeContext c) => p; }
                """,
            """
                namespace Shop;
                abstract class Base<T> : IAsyncNode<T, T>
                {
                    ValueTask<NodeResult<T>> IAsyncNode<T, T>.ProcessAsync(T p, NodeContext c) => new(p);
                }
                [NodeProcessor("t:h", "data")] class Derived : Base<None>;
                """,
            "namespace Shop; [Obsolete(\"Use another.\", true)]"
                + Node("\"t:i\", \"data\", Description = \"\\\"\\\"\\\" */ \\n\"", "Retired"),
        ];
        NodeCatalog catalog = new TestProject(sources).Load();
        Assert.Equal(9, catalog.Count);
        foreach (NodeDescriptor node in catalog)
        {
            Assert.Equal(RunStatus.Completed, (await catalog.RunAsync(Value("{}"), node.Id)).Status);
        }

        Assert.Contains(
            "warning NODE118: The node type 't:i' is deprecated. Use another.",
            Graph.Parse("""{"nodes":[{"id":"a","type":"t:i"}]}""").Compile(catalog).Warnings.Single().ToString()
        );
    }

    [Fact]
    public async Task Without_nullable_annotations_a_reference_is_optional_unless_required()
    {
        NodeCatalog catalog = new TestProject(
            Echo("public record P([Connectable] string A, [Connectable, Required] string B, [Connectable] IReadOnlyList<string> C);")
        )
        {
            CompilationOptions = TestProject.Options.WithNullableContextOptions(NullableContextOptions.Disable),
        }.Load();
        await catalog.AssertEchoes("{'b':'x','c':[null]}", "{'a':null,'b':'x','c':[null]}");
        Assert.Equal(RunStatus.Failed, (await catalog.RunAsync(Value("{'b':null}"))).Status);
    }

    [Fact]
    public async Task Constructors_get_services_of_every_kind()
    {
        NodeCatalog catalog = new TestProject(
            """
            using Microsoft.Extensions.DependencyInjection;
            using Microsoft.Extensions.Logging;
            namespace Shop;
            [NodeProcessor("shop:echo", "data")]
            class Needy(Uri site, [FromKeyedServices("backup")] Uri backup, Random? dice, TimeProvider time,
                ILogger<Needy> log, ILogger plain, IServiceProvider all, decimal rate = 0.5m) : INode<None, Needy.O>
            {
                public Needy() : this(null!, null!, null, null!, null!, null!, null!) { }
                public record O(Uri Site, Uri Backup, bool HasDice, bool HasRest, decimal Rate);
                public NodeResult<O> Process(None p, NodeContext context) =>
                    new O(site, backup, dice is not null, new object[] { time, log, plain, all }.All(x => x is not null), rate);
            }
            """
        ).Load();
        IServiceProvider services = new ServiceCollection()
            .AddSingleton(new Uri("urn:a"))
            .AddKeyedSingleton("backup", new Uri("urn:b"))
            .BuildServiceProvider();
        Assert.Equal(
            Value("{'site':'urn:a','backup':'urn:b','hasDice':false,'hasRest':true,'rate':0.5}"),
            (await catalog.RunAsync(Value("{}"), services: services)).Outputs.ToNodeValue()
        );
    }

    /// <summary>
    /// Builds prefixes of a file, and the file with one word missing, since its author may have had any of those on screen.
    /// </summary>
    [Fact]
    public void Half_typed_code_never_crashes_the_generator_or_gets_errors_in_generated_code()
    {
        string source = File.ReadAllText(Repository.PathOf("tests/NodeSdk.Generators.Tests/Snapshots/RecordsAndServices/Input.cs"));
        var words = System.Text.RegularExpressions.Regex.Matches(source, @"\w+|\S");
        IEnumerable<string> drafts = words
            .Where((_, i) => i % 2 == 0)
            .SelectMany(word => new[] { source[..word.Index], source.Remove(word.Index, word.Length) });
        Assert.All(drafts, text =>
        {
            Built built = new TestProject(text).Build();
            Assert.Null(built.Generated.Exception);
            Assert.Empty(built.Diagnostics.Where(IsOurFault).Select(d => $"{d}\n{text}"));
        });
    }

    /// <summary>Whether a diagnostic reports a crash of an analyzer, or stands in generated code.</summary>
    private static bool IsOurFault(Diagnostic diagnostic) =>
        diagnostic.Id == "AD0001" || diagnostic.Location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) == true;
}
