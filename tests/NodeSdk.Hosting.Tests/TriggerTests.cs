using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting.Tests;

public class TriggerTests : HostTest
{
    private const string TwoHooks =
        "{'id':'a','type':'core:webhook','config':{'path':'a','synchronous':true}},"
        + "{'id':'b','type':'core:webhook','config':{'path':'b','synchronous':true}}";

    [Fact]
    public async Task Only_the_trigger_that_fired_has_live_edges_and_each_can_be_disabled_alone()
    {
        await Start(GraphText(TwoHooks, "", "a=a.body b=b.body"));
        Assert.Equal(Value("{'b':2}"), (await Http.Post("/webhooks/b", "2")).Json);

        Assert.Equal(false, (await Http.Post("/api/workflows/w/triggers/b/disable")).Is(OK)["enabled"]);
        await Start();
        (await Http.Post("/webhooks/b", "2")).Is(NotFound);
        Assert.Equal(Value("{'a':1}"), (await Http.Post("/webhooks/a", "1")).Json);

        (await Http.Post("/api/workflows/w/disable")).Is(OK);
        (await Http.Post("/webhooks/a", "1")).Is(NotFound);
        Assert.Equal(Value("{'b':3}"), (await Http.RunToEnd("w", "{'trigger':'b','payload':{'body':3}}"))["outputs"]);
        (await Http.Post("/api/workflows/w/triggers/c/enable")).Is(NotFound);
    }

    [Fact]
    public async Task A_manual_trigger_gives_its_test_data_unless_the_request_has_some()
    {
        string graph = GraphText(
            "{'id':'m','type':'core:manual','config':{'data':{'n':1}}},"
                + "{'id':'v','type':'core:value','config':{'value':'{{ trigger.data.n ?? 0 }}'}}",
            "",
            "data=m.data n=v.value"
        );
        await Start(graph);

        Assert.Equal(Value("{'data':{'n':1},'n':1}"), (await Http.RunToEnd("w"))["outputs"]);
        Assert.Equal(Value("{'data':{'n':2},'n':2}"), (await Http.RunToEnd("w", "{'payload':{'data':{'n':2}}}"))["outputs"]);

        Assert.Contains("has no member 'n'", (await Http.Post("/api/workflows/w/run", "{'payload':{'n':2}}")).Is(BadRequest).Detail);
        Assert.Equal(Value("{'n':1}"), (await Run(graph)).Outputs["data"]);
    }

    [Fact]
    public async Task Conditions_choose_what_fires_and_mappings_give_the_inputs()
    {
        const string Rules = """
            'x-trigger':{'when':['$.body.total > 100','$.query.live'],
              'inputs':{'total':'$.body.total','skus':'$.body.lines[*].sku','last':'$.body.lines[-1].sku',
                'kind':'literal:5','count':'literal:5','note':'$.body.note'}}
            """;
        await Start(
            GraphText(
                $"{{'id':'hook','type':'core:webhook','config':{{'path':'p','synchronous':true}},{Rules}}}",
                "",
                "total=inputs.total skus=inputs.skus last=inputs.last kind=inputs.kind count=inputs.count note=inputs.note",
                "'total':{'type':'integer'},'skus':{},'last':{},"
                    + "'kind':{'type':'string'},'count':{'type':'integer'},'note':{'default':'none'}"
            )
        );
        const string Lines = "'lines':[{'sku':'a'},{'sku':'b'}]";

        Assert.Equal(
            Value("{'total':101,'skus':['a','b'],'last':'b','kind':'5','count':5,'note':'none'}"),
            (await Http.Post("/webhooks/p?live", $"{{'total':101,{Lines}}}")).Is(OK).Json
        );
        (await Http.Post("/webhooks/p?live", $"{{'total':100,{Lines}}}")).Is(NoContent);
        (await Http.Post("/webhooks/p", $"{{'total':101,{Lines}}}")).Is(NoContent);
        Assert.Contains("total", (await Http.Post("/webhooks/p?live", $"{{'total':100.5,{Lines}}}")).Is(BadRequest).Detail);
        Assert.Single(await Http.Runs());
    }

    [Theory]
    [InlineData("'x-trigger':{'inputs':{'x':'$.body'},'when':'total >'}", "is not a condition")]
    [InlineData("'x-trigger':{'inputs':{'x':'body.x'}}", "For fixed text, start with 'literal:'")]
    [InlineData("'x-trigger':{'inputs':{'x':1,'y':2}}", "has no input 'y'")]
    [InlineData("'x-trigger':{'inputs':{'x':1},'enable':false}", "Did you mean 'enabled'?")]
    [InlineData("'x-trigger':{'inputs':{'x':1},'when':'$.bdy.a > 1'}", "Did you mean 'body'?")]
    [InlineData("'label':'Unmapped'", "gives no value to the input 'x'")]
    public async Task A_mistake_in_a_triggers_rules_is_reported_at_its_line(string rules, string message)
    {
        await Start();
        string graph = GraphText($"{{'id':'hook','type':'core:webhook','config':{{'path':'p'}},{rules}}}", inputs: "'x':{}");

        Answer answer = await Http.TrySave("w", graph);

        NodeValue problem = answer.Is(BadRequest)["diagnostics"][0];
        Assert.Contains(message, problem["message"].GetString());
        Assert.Equal(3, problem["line"]);
    }

    [Fact]
    public async Task A_trigger_cannot_follow_a_node()
    {
        await Start();

        Answer saved = await Http.TrySave("w", GraphText(TwoHooks, "a>b"));

        Assert.Contains("cannot depend on", saved.Is(BadRequest).Detail);
    }

    [Fact]
    public async Task A_webhook_trigger_cannot_run_without_a_host()
    {
        RunResult result = await Run(GraphText(TwoHooks));

        Assert.Contains("nodesdk serve", result.Error!.Message);
    }

    [Fact]
    public async Task A_new_kind_of_trigger_listens_while_its_workflow_is_active_and_again_after_it_fails()
    {
        var messages = Channel.CreateUnbounded<string>();
        Services = services => services.AddSingleton(messages);
        await Start(GraphText("{'id':'in','type':'test:inbox','config':{'prefix':'got '}}", "", "text=in.text"));

        messages.Writer.TryWrite("one");
        messages.Writer.TryWrite("break");
        messages.Writer.TryWrite("two");
        Assert.Equal(["got one", "got two"], (await Http.Completed(2)).Select(run => run["outputs"]["text"].GetString()));
        Assert.Contains(Log, line => line.Contains("The line is down."));
        Assert.Equal(["listening", "stopped", "listening"], Script.Calls);

        (await Http.Post("/api/workflows/w/disable")).Is(OK);
        await Until(() => Script.Calls.Last() == "stopped");
        messages.Writer.TryWrite("three");
        Assert.Equal("three", await messages.Reader.ReadAsync());
    }

    [Fact]
    public async Task An_event_is_listed_with_its_schema_and_starts_each_workflow_that_waits_for_it()
    {
        string graph = GraphText(
            "{'id':'e','type':'core:event','config':{'event':'test:signed-up'},'x-trigger':{'session':'$.data.password'}}",
            "",
            "data=e.data"
        );
        await Start(graph);
        await Http.Save("other", graph);
        ApplicationEvents events = Service<ApplicationEvents>();

        NodeValue listed = (await Http.Get("/api/events"))["events"][0];
        Assert.Equal("test:signed-up", listed["name"]);
        Assert.Equal("Someone has signed up.", listed["description"]);
        Assert.Equal("People", listed["group"]);
        Assert.Equal("integer", listed["schema"]["properties"]["age"]["type"]);

        IReadOnlyList<WorkflowRun> started = await events.PublishAsync(new SignedUp("Ann", 30, "hunter-two"));
        Assert.Equal(["other", "w"], started.Select(run => run.WorkflowId));
        Assert.All(await Http.Completed(2), run => Assert.Equal(Value("{'name':'Ann','age':30,'password':'***'}"), run["outputs"]["data"]));
        Assert.DoesNotContain("hunter-two", Disk());

        ArgumentException notAnEvent = await Assert.ThrowsAsync<ArgumentException>(() => events.PublishAsync("text"));
        Assert.Contains("[ApplicationEvent]", notAnEvent.Message);

        Answer misspelt = await Http.TrySave("third", graph.Replace("signed-up", "signedup"));
        Assert.Contains("Did you mean 'test:signed-up'?", misspelt.Is(BadRequest).Detail);
    }

    [Fact]
    public async Task A_synchronous_event_can_be_rejected_and_a_workflow_that_does_not_answer_rejects_it()
    {
        const string RejectsMinors = """
            {'id':'e','type':'core:event','config':{'event':'test:signed-up'},'x-trigger':{'when':'$.data.age < 18'}},
            {'id':'no','type':'core:fail','config':{'message':'{{ trigger.data.name }} is too young.'}}
            """;
        const string Pauses = "{'id':'e','type':'core:event','config':{'event':'test:signed-up'}},{'id':'ask','type':'core:approval'}";
        await Start(GraphText(RejectsMinors));
        ApplicationEvents events = Service<ApplicationEvents>();

        Assert.Empty(await events.ValidateAsync(new SignedUp("Ann", 30)));
        Assert.Equal("Bo is too young.", Assert.Single(await events.ValidateAsync(new SignedUp("Bo", 9))).Message);

        await Http.Save("w", GraphText(Pauses), revision: 1);
        Assert.Contains("gave no answer", Assert.Single(await events.ValidateAsync(new SignedUp("Ann", 30))).Message);
    }

    [Fact]
    public async Task Before_the_host_has_started_an_event_is_refused_rather_than_passed()
    {
        await using ServiceProvider services = new ServiceCollection().AddNodeSdk(TestNodes.All).BuildServiceProvider();
        ApplicationEvents events = services.GetRequiredService<ApplicationEvents>();

        WorkflowException refusal = await Assert.ThrowsAsync<WorkflowException>(() => events.ValidateAsync(new SignedUp("Ann", 30)));

        Assert.Equal(WorkflowFault.Unavailable, refusal.Fault);
    }
}
