using static NodeSdk.Generators.Tests.Harness.Samples;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests the diagnostics about a node's class and the code in it.</summary>
public class ClassRuleTests
{
    private const string Marked = "[NodeProcessor(\"shop:a\", \"data\")] ";
    private const string Process = "public NodeResult<None> Process(None p, NodeContext context)";
    private const string ProcessAsync = "public async ValueTask<NodeResult<None>> ProcessAsync(None p, NodeContext context)";

    [Theory]
    [InlineData(Marked + "class {|NODE006:A|};")]
    [InlineData(
        Marked
            + "class {|NODE007:A|} : INode<None, None>, IAsyncNode<None, None> { "
            + Process
            + " => None.Value; "
            + ProcessAsync
            + " => None.Value; }"
    )]
    [InlineData(Marked + "abstract class {|NODE008:A|} " + Body)]
    [InlineData(Marked + "static class {|NODE008:A|};")]
    [InlineData(Marked + "class {|NODE008:A|}<T> : INode<T, T> { public NodeResult<T> Process(T p, NodeContext context) => p; }")]
    [InlineData("class Outer<T> { " + Marked + "public class {|NODE008:A|} " + Body + " }")]
    [InlineData("class Outer { " + Marked + "private class {|NODE008:A|} " + Body + " }")]
    [InlineData(Marked + "file class {|NODE008:A|} " + Body)]
    [InlineData(Marked + "class {|NODE009:A|} : INode<None, None> { private A() { } " + Process + " => None.Value; }")]
    [InlineData(Marked + "class {|NODE009:A|}(int size) : INode<None, None> { " + Process + " => None.Value; int Size => size; }")]
    [InlineData(
        Marked + "class {|NODE009:A|} : INode<None, None> { public A(Uri a) { } public A(Random b) { } " + Process + " => None.Value; }"
    )]
    [InlineData(
        Marked + "class {|NODE009:A|} : INode<None, None> { public required Uri Site { get; init; } " + Process + " => None.Value; }"
    )]
    public Task A_class_that_cannot_be_generated_for_gets_its_diagnostic_and_no_other(string source) =>
        AnalyzerCheck.Of("namespace Shop;\n" + source);

    [Theory]
    [InlineData("int _count;", "{|NODE010:_count|}++;")]
    [InlineData("string? Last { get; set; }", "{|NODE010:Last|} ??= context.NodeId;")]
    [InlineData("readonly List<int> _seen = [];", "{|NODE010:_seen|}.Add(1);")]
    [InlineData("readonly Dictionary<int, int> _seen = [];", "{|NODE010:_seen[1]|} = 2;")]
    [InlineData("int _count; readonly Lock _gate = new();", "lock (_gate) { _count++; } Interlocked.Increment(ref _count);")]
    [InlineData(
        "readonly System.Collections.Concurrent.ConcurrentQueue<int> _seen = [];",
        "_seen.Enqueue(1); var own = new List<int> { Capacity = 1 }; own.Add(1);"
    )]
    [InlineData("", "{|NODE011:Task.Delay(1).Wait()|};")]
    [InlineData("", "_ = {|NODE011:Task.Run(() => 1).Result|};")]
    [InlineData("", "{|NODE011:Task.Delay(1).ConfigureAwait(false).GetAwaiter().GetResult()|};")]
    [InlineData("", "{|NODE011:Thread.Sleep(1)|};")]
    public Task Shared_state_and_blocking_are_found(string members, string statements) =>
        AnalyzerCheck.Of(
            $"namespace Shop;\n{Marked}class A : INode<None, None> {{ {members} {Process} {{ {statements} return None.Value; }} }}"
        );

    [Theory]
    [InlineData("await Task.Delay(1); _ = context.NodeId;", true)]
    [InlineData("await Task.Delay(1, context.CancellationToken);", false)]
    [InlineData("await Help(context); static Task Help(NodeContext c) => Task.Delay(1, c.CancellationToken);", false)]
    [InlineData("await Task.Yield();", false)]
    [InlineData("var one = Task.Run(() => 1, context.CancellationToken); await Task.WhenAll(one); _ = one.Result;", false)]
    public Task An_async_node_that_waits_must_heed_its_token(string statements, bool isReported)
    {
        string signature = isReported ? ProcessAsync.Replace("ProcessAsync", "{|NODE012:ProcessAsync|}") : ProcessAsync;
        return AnalyzerCheck.Of(
            $$"""
            namespace Shop;
            {{Marked}}class A : IAsyncNode<None, None> { {{signature}} { {{statements}} return None.Value; } }
            """
        );
    }

    [Fact]
    public void Every_rule_has_a_page_that_its_help_link_leads_to() =>
        Assert.All(Toolchain.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics), rule =>
        {
            Assert.Equal(Diagnostics.Help.Link(rule.Id) ?? "", rule.HelpLinkUri);
            Assert.StartsWith($"# {rule.Id}: {rule.Title}\n", File.ReadAllText(Repository.PathOf($"docs/diagnostics/{rule.Id}.md")));
        });
}
