namespace NodeSdk.Tests.CommandLine;

public class ResumeCommandTests : CommandLineTest
{
    [Fact]
    public async Task A_failed_run_is_saved_and_resumes_at_the_failed_node()
    {
        string text = GraphText(
            "{'id':'a','type':'test:sync','config':{'value':5}},{'id':'b','type':'test:sync'}",
            "a.value>b.value",
            "v=b.value"
        );
        Folder.Write("g.graph.json", text);
        Script.On("b", _ => new NodeError("DOWN", "Not now."));
        Assert.Equal(1, (await Invoke("run ~g.graph.json --snapshot ~run.json")).Code);

        Script.On("b", context => Passed.Of(context.Parameters["value"]));
        Outcome resumed = await Invoke("resume ~g.graph.json --snapshot ~run.json");
        Assert.Equal((0, Value("{'v':5}")), (resumed.Code, resumed.Results[0]["outputs"]));
        Assert.Equal(["a", "b", "b"], Script.Calls);
    }
}
