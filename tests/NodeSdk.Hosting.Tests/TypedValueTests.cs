namespace NodeSdk.Hosting.Tests;

/// <summary>Typed values in runs that a host stores.</summary>
public class TypedValueTests : HostTest
{
    private const string Nodes = "{'id':'issue','type':'test:issue'},{'id':'ask','type':'core:approval'}";

    [Fact]
    public async Task A_stored_run_hands_on_what_its_json_lacks()
    {
        await Start(
            GraphText(
                "{'id':'issue','type':'test:issue'},{'id':'log','type':'core:log'},{'id':'use','type':'test:use'}",
                "issue.voucher>log.value log.value>use.voucher",
                "uses=use.result"
            )
        );

        Assert.Equal(Value("{'uses':2}"), (await Http.Reaches(await Http.Start("w"), "completed"))["outputs"]);
    }

    [Fact]
    public async Task After_a_restart_state_that_was_lost_fails_the_run()
    {
        await Start(GraphText(Nodes + ",{'id':'use','type':'test:use'}", "issue.voucher>ask.value ask.approved>use.voucher"));

        NodeValue run = await ResumeAfterRestart();

        Assert.Contains("'_uses' of Voucher", run["error"]["message"].GetString());
    }

    [Fact]
    public async Task After_a_restart_a_polymorphic_value_has_its_class()
    {
        await Start(GraphText(Nodes + ",{'id':'in','type':'test:log-in'}", "issue.login>ask.value ask.approved>in.login", "as=in.result"));

        Assert.Equal(Value("{'as':'TokenLogin'}"), (await ResumeAfterRestart())["outputs"]);
        Assert.DoesNotContain("t0ken", Disk());
    }

    [Fact]
    public async Task A_secret_that_several_classes_of_a_value_have_is_served_masked()
    {
        await Start(GraphText("{'id':'in','type':'test:log-in','config':{'login':{'$type':'basic','user':'ada','key':'s3cr3t'}}}"));

        string served = (await Http.Send("GET", "/api/workflows/w/export")).Text;

        Assert.Contains("ada", served);
        Assert.DoesNotContain("s3cr3t", served);
    }

    private async Task<NodeValue> ResumeAfterRestart()
    {
        string id = await Http.Start("w");
        await Http.Reaches(id, "paused");
        await Stop();
        await Start();
        (await Http.Post($"/api/runs/{id}/resume", "{'answer':true}")).Is(OK);
        return await Http.Reaches(id, "completed", "failed");
    }
}
