using Microsoft.CodeAnalysis.CodeFixes;
using NodeSdk.CodeFixes;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests NODE043 and its code fix.</summary>
public class DbContextRuleTests
{
    private const string Resolvers = "using Microsoft.Extensions.DependencyInjection;\n\n";
    private const string Db = "namespace Shop; public class Db : Microsoft.EntityFrameworkCore.DbContext;";

    [Theory]
    [InlineData("{|NODE043:c.Services|}.GetRequiredService<Db>();")]
    [InlineData("{|NODE043:c.Services|}?.GetService<Db>();")]
    [InlineData("{|NODE043:c.Services|}.GetService(typeof(Db));")]
    [InlineData("{|NODE043:c.Services|}.GetRequiredService(typeof(Db));")]
    [InlineData("{|NODE043:c.Services|}.GetRequiredKeyedService<Db>(1);")]
    [InlineData("((IKeyedServiceProvider){|NODE043:c.Services|}).GetKeyedService(typeof(Db), 1);")]
    [InlineData("ActivatorUtilities.GetServiceOrCreateInstance<Db>({|NODE043:c.Services|});")]
    [InlineData("Func<Db> get = () => {|NODE043:c.Services|}.GetRequiredService<Db>();")]
    public Task A_context_from_the_runs_services_is_taken_from_those_of_the_call(string statement) =>
        Fix(Helper(statement), Helper(statement.Replace("{|NODE043:c.Services|}", "c.CallServices")));

    [Fact]
    public Task A_local_that_holds_the_runs_services_is_seen_through_and_keeps_its_other_uses() =>
        Fix(
            Helper("var all = c.Services; all.GetService<Uri>(); {|NODE043:all|}.GetService<Db>();"),
            Helper("var all = c.Services; all.GetService<Uri>(); c.CallServices.GetService<Db>();")
        );

    [Theory]
    [InlineData("c.CallServices.GetRequiredService<Db>();")]
    [InlineData("c.Services.GetRequiredService<Microsoft.EntityFrameworkCore.IDbContextFactory<Db>>();")]
    [InlineData("c.Services.CreateScope().ServiceProvider.GetRequiredService<Db>();")]
    [InlineData("var all = c.Services; all = c.CallServices; all.GetService<Db>();")]
    public Task A_context_that_is_not_shared_is_fine(string statement) => new Check(Helper(statement)).RunAsync();

    [Fact]
    public Task A_factory_in_the_constructor_is_fine() =>
        new Check(Node("(Microsoft.EntityFrameworkCore.IDbContextFactory<Db> factory)", "", "factory.CreateDbContext();")).RunAsync();

    [Fact]
    public Task A_parameter_of_a_primary_constructor_becomes_a_local() =>
        Fix(
            Node("(Db {|NODE043:db|})", "", "db.SaveChanges();"),
            Resolvers + Node("", "", "Db db = c.CallServices.GetRequiredService<Db>();\n        db.SaveChanges();")
        );

    [Theory]
    [InlineData("(Db {|NODE043:db|})", "private readonly Db _db = db;")]
    [InlineData("", "private readonly Db _db;\n\n    public Save(Db {|NODE043:db|}) => _db = db;")]
    [InlineData("", "private readonly Db _db;\n\n    public Save(Db {|NODE043:db|})\n    {\n        this._db = db;\n    }")]
    public Task The_field_that_kept_the_context_goes_too(string parameters, string members) =>
        Fix(
            Resolvers + Node(parameters, $"    {members}\n\n", "this._db.SaveChanges();"),
            Resolvers + Node("", "", "Db db = c.CallServices.GetRequiredService<Db>();\n        db.SaveChanges();")
        );

    [Fact]
    public Task A_key_and_the_other_parameters_are_kept() =>
        Fix(
            Resolvers + Node("(Uri uri, [FromKeyedServices(1)] Db? {|NODE043:db|})", "", "db?.Add(uri);"),
            Resolvers + Node("(Uri uri)", "", "Db? db = c.CallServices.GetKeyedService<Db>(1);\n        db?.Add(uri);")
        );

    [Fact]
    public Task An_expression_body_becomes_a_block()
    {
        const string Before = "    int Count(NodeContext call) => db.SaveChanges();\n\n";
        const string After = """
                int Count(NodeContext call)
                {
                    Db db = call.CallServices.GetRequiredService<Db>();
                    return db.SaveChanges();
                }


            """;
        return Fix(Resolvers + Node("(Db {|NODE043:db|})", Before, "Count(c);"), Resolvers + Node("", After, "Count(c);"));
    }

    [Fact]
    public Task No_fix_is_offered_where_a_use_has_no_node_context()
    {
        string source = Node("(Db {|NODE043:db|})", "    int Count() => db.SaveChanges();\n\n", "Count();");
        return Fix(source, source);
    }

    private static string Helper(string statements) =>
        $"{Resolvers}namespace Shop;\nstatic class Helper {{ static void Use(NodeContext c) {{ {statements} }} }}";

    private static string Node(string parameters, string members, string statements) =>
        $$"""
            namespace Shop;

            [NodeProcessor("shop:save", "data")]
            public class Save{{parameters}} : INode<None, None>
            {
            {{members}}    public NodeResult<None> Process(None p, NodeContext c)
                {
                    {{statements}}
                    return None.Value;
                }
            }
            """;

    private static Task Fix(string before, string after)
    {
        var test = new Check(before);
        test.FixedState.Sources.Add(after);
        test.FixedState.Sources.Add(("Usings.cs", Toolchain.Usings));
        test.FixedState.Sources.Add(("Db.cs", Db));
        return test.RunAsync();
    }

    private sealed class Check : AnalyzerCheck
    {
        public Check(string source)
            : base(source)
        {
            TestState.Sources.Add(("Db.cs", Db));
            TestState.AdditionalReferences.Add(typeof(Microsoft.EntityFrameworkCore.DbContext).Assembly);
        }

        protected override IEnumerable<CodeFixProvider> GetCodeFixProviders() => [new UseCallServicesFix()];
    }
}
