namespace NodeSdk.Tests.CommandLine;

public class CommandDisposalTests : CommandLineTest
{
    [Theory]
    [InlineData("run")]
    [InlineData("validate")]
    public async Task A_command_disposes_the_nodes_that_it_created(string command)
    {
        await File.WriteAllTextAsync(Folder["a.graph.json"], GraphText("{'id':'a','type':'test:disposable'}"));

        Assert.Equal(0, (await Invoke($"{command} ~a.graph.json")).Code);
        Lifetimes.AssertEachDisposedOnce(1);
    }
}
