using Microsoft.CodeAnalysis.CodeFixes;
using NodeSdk.CodeFixes;
using static NodeSdk.Generators.Tests.Harness.Samples;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests the source that each code fix produces.</summary>
public class CodeFixTests
{
    [Theory]
    [InlineData("""  "shop:a", {|NODE002:"procesing"|}  """, """  "shop:a", NodeCategory.Processing  """)]
    [InlineData("""  {|NODE003:"SendEmail"|}, "data"  """, """  "shop:send-email", "data"  """)]
    [InlineData("""  {|NODE003:"Acme.send_email"|}, "data"  """, """  "acme:send-email", "data"  """)]
    [InlineData("""  {|NODE016:"core:if"|}, "data"  """, """  "shop:if", "data"  """)]
    [InlineData("""  "shop:a", "data", Version = {|NODE013:"v2.01"|}  """, """  "shop:a", "data", Version = "2.1.0"  """)]
    [InlineData("""  "shop:a", "data", Color = {|NODE014:"ff0000"|}  """, """  "shop:a", "data", Color = "#ff0000"  """)]
    public async Task A_misspelt_argument_is_replaced_on_a_class_and_on_a_method(string before, string after)
    {
        await Fix(new ReplaceArgumentFix(), "namespace Shop;\n" + Node(before.Trim()), "namespace Shop;\n" + Node(after.Trim()));
        await Fix(new ReplaceArgumentFix(), Method(before), Method(after));

        static string Method(string arguments) =>
            $"namespace Shop; public static class Methods {{ [NodeProcessor({arguments.Trim()})] public static int One() => 1; }}";
    }

    [Fact]
    public async Task A_method_takes_its_DbContext_from_CallServices()
    {
        const string Source = """
            using Microsoft.Extensions.DependencyInjection;
            namespace Shop;
            public sealed class Db : Microsoft.EntityFrameworkCore.DbContext
            {
                [NodeProcessor("shop:save", "data")]
                public static int Save(NodeContext context) => context.Services.GetRequiredService<Db>().SaveChanges();
            }
            """;

        Dictionary<string, TestProject> results = await Fixer.ApplyEachAsync(new UseCallServicesFix(), new(Source) { HasHost = true });

        Assert.Equal([Source.Replace("context.Services", "context.CallServices")], Assert.Single(results).Value.Sources);
    }

    [Fact]
    public Task A_file_of_types_gets_a_file_scoped_namespace() =>
        Fix(
            new AddNamespaceFix(),
            "using System.Text;\n\n/// <summary>Kept.</summary>\n" + Node("\"shop:a\", \"data\"", "{|NODE005:Node|}"),
            "using System.Text;\n\nnamespace TestProject;\n\n/// <summary>Kept.</summary>\n" + Node("\"shop:a\", \"data\"")
        );

    [Fact]
    public Task Beside_other_code_only_the_node_is_moved() =>
        Fix(
            new AddNamespaceFix(),
            "using System.Text;\n\nnamespace Other { class User { Node? node = null; object? Get() => node; } }\n\n"
                + Node("\"shop:a\", \"data\"", "{|NODE005:Node|}"),
            "using System.Text;\nusing TestProject;\n\nnamespace Other { class User { Node? node = null; object? Get() => node; } }\n\n"
                + "namespace TestProject\n{\n    "
                + Node("\"shop:a\", \"data\"")
                + "}\n"
        );

    [Theory]
    [InlineData("public NodeResult<None> Process(In p, NodeContext context) => None.Value;", "INode<Node.In, None>")]
    [InlineData("public ValueTask<NodeResult<In>> ProcessAsync(None p, NodeContext context) => default;", "IAsyncNode<None, Node.In>")]
    public Task The_interface_that_the_method_fits_is_added(string method, string contract)
    {
        string Class(string header) =>
            $$"""
                namespace Shop;

                [NodeProcessor("shop:a", "data")]
                public class {{header}}
                {
                    public record In;
                    {{method}}
                }

                """;
        return Fix(new AddInterfaceFix(), Class("{|NODE006:Node|}"), Class($"Node : {contract}"));
    }

    [Theory]
    [InlineData("\n{\n}\n")]
    [InlineData(";\n")]
    public Task An_empty_class_gets_the_method_too(string body) =>
        Fix(
            new AddInterfaceFix(),
            "namespace Shop;\n\n[NodeProcessor(\"shop:a\", \"data\")]\npublic class {|NODE006:Node|}" + body,
            """
            namespace Shop;

            [NodeProcessor("shop:a", "data")]
            public class Node : INode<None, None>
            {
                public NodeResult<None> Process(None p, NodeContext context) => throw new NotImplementedException();
            }

            """
        );

    [Fact]
    public Task A_parameter_that_nothing_can_set_gets_a_flag() =>
        Fix(new AddPortFlagFix(), NodeWith("record P(int {|NODE023:X|});"), NodeWith("record P([Connectable] int X);"));

    [Theory]
    [InlineData(1, "Configurable")]
    [InlineData(2, "Connectable, Configurable")]
    public Task A_parameter_that_is_always_its_default_can_get_either_flag_or_both(int choice, string flags) =>
        Fix(new AddPortFlagFix(), NodeWith("record P(int {|NODE033:X|} = 1);"), NodeWith($"record P([{flags}] int X = 1);"), choice);

    [Fact]
    public Task No_flag_is_offered_for_a_port_that_lacks_a_setter()
    {
        string source = NodeWith("record P { [Connectable] public int {|NODE023:X|} => 1; }");
        return Fix(new AddPortFlagFix(), source, source);
    }

    private static string NodeWith(string parametersRecord) =>
        $$"""
            namespace Shop;
            [NodeProcessor("shop:a", "data")]
            class Node : INode<Node.P, None>
            {
                public {{parametersRecord}}
                public NodeResult<None> Process(P p, NodeContext c) => None.Value;
            }
            """;

    private static Task Fix(CodeFixProvider fix, string before, string after, int? choice = null)
    {
        var test = new FixCheck(fix, before) { CodeActionIndex = choice };
        test.FixedState.Sources.Add(after);
        test.FixedState.Sources.Add(("Usings.cs", Toolchain.Usings));
        return test.RunAsync();
    }

    private sealed class FixCheck(CodeFixProvider fix, string source) : AnalyzerCheck(source)
    {
        protected override IEnumerable<CodeFixProvider> GetCodeFixProviders() => [fix];
    }
}
