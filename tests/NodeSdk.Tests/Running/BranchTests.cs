namespace NodeSdk.Tests.Running;

public class BranchTests
{
    private const string Split = "{'id':'sign','type':'test:sign'},{'id':'up','type':'test:sync'},{'id':'down','type':'test:sync'},";
    private const string SplitEdges = "inputs.x>sign.value sign.positive>up.value sign.negative>down.value ";

    [Theory]
    [InlineData(5, "{'x':5}", "up join")]
    [InlineData(-5, "{'x':-5}", "down join")]
    [InlineData(0, "{'zero':true}", "")]
    public Task Join_after_exclusive_branches_runs_once(int x, string outputs, string calls) =>
        AssertRun(
            "{'id':'join','type':'test:sync'}",
            "up.value>join.value down.value>join.value",
            "x=join.value zero=sign.zero",
            x,
            outputs,
            calls
        );

    [Fact]
    public Task A_node_with_one_dead_port_is_skipped_and_so_is_what_follows() =>
        AssertRun(
            "{'id':'both','type':'test:sync'},{'id':'next','type':'test:sync'}",
            "up.value>both.value down.value>both.other both>next",
            "x=both.value",
            5,
            "{}",
            "up"
        );

    [Theory]
    [InlineData(5, "{'x':5}", "up any")]
    [InlineData(-5, "{'x':'fallback'}", "down any")]
    [InlineData(0, "{}", "")]
    public Task With_join_any_one_live_edge_is_enough_and_dead_ports_fall_back(int x, string outputs, string calls) =>
        AssertRun(
            "{'id':'any','type':'test:sync','join':'any','config':{'value':'fallback'}}",
            "up.value>any.value down.value>any.other",
            "x=any.value",
            x,
            outputs,
            calls
        );

    [Theory]
    [InlineData(5, "up after")]
    [InlineData(0, "")]
    public Task Control_edges_count_as_one_port_and_deliver_nothing(int x, string calls) =>
        AssertRun("{'id':'after','type':'test:sync'}", "up>after down.value>after", "x=after.value", x, "{}", calls);

    [Fact]
    public async Task Of_several_values_the_first_edge_in_the_file_wins_however_late_it_arrives()
    {
        Script script = new Script().OnAsync("slow", async _ =>
        {
            await Task.Delay(20);
            return Passed.Of("slow");
        });
        string text = GraphText(
            "{'id':'quick','type':'test:sync','config':{'value':'quick'}},"
                + "{'id':'empty','type':'test:sync'},"
                + "{'id':'slow','type':'test:async'},"
                + "{'id':'join','type':'test:sync'}",
            "empty.value>join.value slow.value>join.value quick.value>join.value",
            "x=join.value"
        );
        AssertOutputs("{'x':'slow'}", await Run(text, script: script));
    }

    [Fact]
    public async Task A_reused_runner_carries_nothing_over_from_a_branch_taken_before()
    {
        GraphRunner runner = Compile(GraphText(Split, SplitEdges, "up=up.value down=down.value", "'x':{}")).CreateRunner();
        foreach ((int x, string expected) in new[] { (1, "{'up':1}"), (-1, "{'down':-1}"), (0, "{}"), (2, "{'up':2}") })
        {
            runner.SetInput("x", x);
            await runner.RunAsync();
            Assert.Equal(Value(expected), runner.Outputs.ToNodeValue());
        }
    }

    private static async Task AssertRun(string nodes, string edges, string outputs, int x, string expected, string calls)
    {
        var script = new Script();
        AssertOutputs(expected, await Run(GraphText(Split + nodes, SplitEdges + edges, outputs, "'x':{}"), $"{{'x':{x}}}", script));
        Assert.Equal(calls, string.Join(' ', script.Calls));
    }
}
