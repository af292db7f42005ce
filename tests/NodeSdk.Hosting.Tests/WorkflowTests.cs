namespace NodeSdk.Hosting.Tests;

public class WorkflowTests : HostTest
{
    private static string Giving(string value) =>
        GraphText($"{{'id':'v','type':'core:value','config':{{'value':{value}}}}}", "", "value=v.value");

    private static string Hook(string path, string more = "") =>
        GraphText($"{{'id':'hook','type':'core:webhook','config':{{'path':'{path}'{more}}}}}");

    [Fact]
    public async Task Each_save_is_a_revision_and_a_stale_one_is_refused()
    {
        await Start(Giving("1"));
        await Http.Save("w", Giving("2"), revision: 1);

        Assert.Contains("is at revision 2", (await Http.TrySave("w", Giving("3"), revision: 1)).Is(Conflict).Detail);
        (await Http.TrySave("w", Giving("3"))).Is(Conflict);
        NodeValue revisions = (await Http.Get("/api/workflows/w/revisions"))["revisions"];
        Assert.Equal([2, 1], revisions.GetArray().Select(revision => revision["revision"].GetInt()));
        Assert.Equal(Giving("1"), (await Http.Send("GET", "/api/workflows/w/revisions/1")).Text);
        Assert.Equal(Value("{'value':2}"), (await Http.RunToEnd("w"))["outputs"]);
    }

    [Fact]
    public async Task Of_saves_that_race_one_wins()
    {
        await Start(Giving("0"));

        Answer[] answers = await Task.WhenAll(Enumerable.Range(1, 8).Select(i => Http.TrySave("w", Giving($"{i}"), revision: 1)));

        Assert.Equal(1, answers.Count(answer => answer.Status == OK));
        Assert.Equal(7, answers.Count(answer => answer.Status == Conflict));
    }

    [Fact]
    public async Task A_run_stays_on_its_revision_and_on_the_graphs_that_it_named()
    {
        await Start();
        await Http.Save("inner", Giving("10"));
        await Http.Save("w", Outer(1));
        string earlier = await Http.Start("w");
        await Http.Reaches(earlier, "paused");

        await Http.Save("w", Outer(2), revision: 1);
        await Http.Save("inner", Giving("20"), revision: 1);
        await Start();
        string later = await Http.Start("w");

        Assert.Equal(Value("{'own':1,'inner':{'value':10}}"), await OutputsAfterApproval(earlier));
        Assert.Equal(Value("{'own':2,'inner':{'value':20}}"), await OutputsAfterApproval(later));

        static string Outer(int own) =>
            GraphText(
                "{'id':'ask','type':'core:approval'},"
                    + $"{{'id':'v','type':'core:value','config':{{'value':{own}}}}},"
                    + "{'id':'s','type':'core:subgraph','config':{'graph':'inner'}}",
                "ask>v ask>s",
                "own=v.value inner=s.result"
            );

        async Task<NodeValue> OutputsAfterApproval(string id)
        {
            await Http.Reaches(id, "paused");
            (await Http.Post($"/api/runs/{id}/resume", "{'answer':true}")).Is(OK);
            return (await Http.Reaches(id, "completed"))["outputs"];
        }
    }

    [Fact]
    public async Task A_draft_may_have_errors_but_cannot_be_enabled_or_run_with_them()
    {
        string broken = GraphText("{'id':'v','type':'core:valu'}");
        await Start();

        Assert.Equal("NODE103", (await Http.TrySave("w", broken)).Is(BadRequest)["diagnostics"][0]["code"]);
        (await Http.Send("GET", "/api/workflows/w")).Is(NotFound);

        Assert.Equal(false, (await Http.TrySave("w", broken, status: "draft")).Is(Created)["runnable"]);
        Assert.Contains("Did you mean 'core:value'?", (await Http.Post("/api/workflows/w/enable")).Is(BadRequest).Detail);
        (await Http.Post("/api/workflows/w/run")).Is(BadRequest);

        Assert.False((await Http.Post("/api/workflows/validate", broken))["valid"].GetBool());
        Assert.True((await Http.Post("/api/workflows/validate", Giving("1")))["valid"].GetBool());
    }

    [Theory]
    [InlineData("{ 'id': 'n', 'type': 'core:split' }", "text")]
    [InlineData("{ 'id': 'n', 'type': 'core:if', 'config': { 'condition': 5 } }", "condition")]
    [InlineData("{ 'id': 'n', 'type': 'core:value', 'config': { 'value': '{{ x' } }", "value")]
    [InlineData("{ 'id': 'n', 'type': 'core:extract', 'config': { 'data': 1, 'path': '$[' } }", "path")]
    [InlineData("{ 'id': 'n', 'type': 'core:nothing' }", null)]
    public async Task A_diagnostic_names_the_parameter_that_it_is_about(string node, string? parameter)
    {
        await Start();

        Answer answer = await Http.Post("/api/workflows/validate", $"{{ 'graph': {{ 'nodes': [{node}] }} }}");

        Assert.Equal(parameter, answer["diagnostics"][0].Find("parameter").Text);
    }

    [Theory]
    [InlineData("w", "{ 'graph': '[1]' }", "A graph is a JSON object")]
    [InlineData("w", "{ 'graph': { 'id': 'other' } }", "cannot be saved as 'w'")]
    [InlineData("w", "{ 'graph': {}, 'staus': 'active' }", "Did you mean 'status'?")]
    [InlineData("w", "{ 'graph': { 'x-host': { 'priorty': 1 } }, 'status': 'active' }", "Did you mean 'priority'?")]
    [InlineData("w", "{ 'graph': ", "NODE101")]
    [InlineData("a%5Cb", "{}", "holds no slash")]
    public async Task A_bad_save_is_explained(string id, string body, string message)
    {
        await Start();

        Answer answer = (await Http.Send("PUT", $"/api/workflows/{id}", body)).Is(BadRequest);

        Assert.Contains(message, answer.Detail);
        Assert.Equal("application/problem+json", answer.Response.Content.Headers.ContentType!.MediaType);
    }

    [Fact]
    public async Task Export_import_and_clone_keep_comments_and_give_drafts()
    {
        const string Text = "{\n  // Why it is so.\n  \"id\": \"w\"\n}";
        await Start(Text);

        Assert.Equal(Text, (await Http.Send("GET", "/api/workflows/w/export")).Text);
        (await Http.Post("/api/workflows/import", Text)).Is(Conflict);

        Answer imported = await Http.Post("/api/workflows/import?id=copy", Text);
        Answer cloned = await Http.Post("/api/workflows/w/clone");
        foreach (Answer copy in new[] { imported, cloned })
        {
            Assert.Equal("draft", copy.Is(Created)["status"]);
            Assert.Equal(copy["id"], copy["graph"]["id"]);
            Assert.Contains("// Why it is so.", copy["text"].GetString());
        }

        (await Http.Send("DELETE", "/api/workflows/w")).Is(NoContent);
        Assert.Equal(["copy", "w-copy"], (await Http.Get("/api/workflows"))["workflows"].Texts("id"));
    }

    [Fact]
    public async Task A_secret_in_a_graph_is_served_masked_and_survives_saving_that()
    {
        await Start(Hook("in", ",'secret':'s3cr3t-é'"));

        NodeValue served = await Http.Get("/api/workflows/w");
        Assert.DoesNotContain("s3cr3t", served.ToString());
        Assert.DoesNotContain("s3cr3t", (await Http.Send("GET", "/api/workflows/w/export")).Text);
        Assert.DoesNotContain("s3cr3t", (await Http.Send("GET", "/api/workflows/w/revisions/1")).Text);

        await Http.Save("w", served["text"].GetString(), revision: 1);
        (await Http.Post("/webhooks/in?secret=***")).Is(Unauthorized);
        (await Http.Post("/webhooks/in?secret=s3cr3t-é")).Is(Accepted);
        Assert.Contains("s3cr3t", (await Http.Send("GET", "/api/workflows/w/export?secrets=true")).Text);
        Assert.Contains("is masked", (await Http.Post("/api/workflows/import?id=other", served["graph"])).Is(BadRequest).Detail);
    }

    [Fact]
    public async Task Two_workflows_on_one_route_are_refused_by_name()
    {
        await Start(Hook("orders"));

        Assert.Matches("'second'.*POST /webhooks/Orders.*'w'", (await Http.TrySave("second", Hook("/Orders"))).Is(Conflict).Detail);
        await Http.Save("third", Hook("orders", ",'method':'GET'"));

        (await Http.TrySave("second", Hook("orders"), status: "draft")).Is(Created);
        (await Http.Post("/api/workflows/second/enable")).Is(Conflict);
        (await Http.Post("/api/workflows/w/disable")).Is(OK);
        (await Http.Post("/api/workflows/second/enable")).Is(OK);
    }

    [Fact]
    public async Task A_file_reloads_and_after_a_broken_edit_its_last_good_version_keeps_running()
    {
        Folder.Write("graphs/w.graph.json", Giving("1"));
        await Start();

        Folder.Write("graphs/w.graph.json", Giving("22"));
        await Until(() => Http.Get("/api/workflows/w"), workflow => workflow["revision"] == 2);

        (string Text, string Code)[] brokenEdits =
        [
            ("{ \"nodes\": [", "NODE101"),
            (Giving("3").Replace("core:value", "core:none"), "NODE103"),
        ];
        foreach ((string text, string code) in brokenEdits)
        {
            Folder.Write("graphs/w.graph.json", text);
            await Until(() => Http.Get("/api/workflows/w"), workflow => workflow["diagnostics"].Texts("code").Contains(code));
            Assert.Contains(Log, line => line.Contains($"error {code}") && line.Contains("keeps running"));
            await Start();
            Assert.Equal(Value("{'value':22}"), (await Http.RunToEnd("w"))["outputs"]);
        }

        Assert.Contains("comes from the file w.graph.json", (await Http.TrySave("w", Giving("4"), revision: 2)).Is(Conflict).Detail);
    }

    [Fact]
    public async Task A_file_that_goes_and_comes_back_keeps_its_variables_and_stays_disabled()
    {
        Folder.Write("graphs/w.graph.json", Giving("'{{ vars.n }}'"));
        await Start();
        (await Http.Send("PUT", "/api/workflows/w/variables/n", "{'value':7}")).Is(OK);
        (await Http.Post("/api/workflows/w/disable")).Is(OK);

        File.Move(Folder["graphs/w.graph.json"], Folder["away"]);
        await Until(() => Http.Send("GET", "/api/workflows/w"), answer => answer.Status == NotFound);

        File.Move(Folder["away"], Folder["graphs/w.graph.json"]);
        Assert.Equal("draft", (await Until(() => Http.Send("GET", "/api/workflows/w"), answer => answer.Status == OK))["status"]);
        Assert.Equal(Value("{'value':7}"), (await Http.RunToEnd("w"))["outputs"]);
    }

    [Fact]
    public async Task An_edited_file_cannot_take_the_route_or_the_id_of_another()
    {
        Folder.Write("graphs/a.graph.json", Hook("a"));
        Folder.Write("graphs/b.graph.json", Hook("b"));
        await Start();
        await Stop();

        Folder.Write("graphs/a.graph.json", Hook("b"));
        Folder.Write("graphs/0.graph.json", """{ "id": "b" }""");
        Folder.Write("graphs/a-copy.graph.json", Hook("b"));
        Folder.Write("graphs/b.graph.json", Hook("b") + " ");
        await Start();

        NodeValue triggers = (await Http.Get("/api/triggers"))["triggers"];
        Assert.Equal(["a", "b"], triggers.Texts("workflowId"));
        Assert.Equal(["POST /webhooks/a", "POST /webhooks/b"], triggers.Texts("route"));
        NodeValue workflows = (await Http.Get("/api/workflows"))["workflows"];
        Assert.Equal([true, true, true, false], workflows.GetArray().Select(workflow => workflow.TryGet("problem", out _)));
    }

    [Fact]
    public async Task A_file_that_is_only_a_loop_body_is_no_workflow_and_its_change_reaches_the_loop()
    {
        static string Body(string text) =>
            GraphText($"{{'id':'v','type':'core:value','config':{{'value':'{text} {{{{ inputs.item }}}}'}}}}", "", "v=v.value");

        const string Loop = "{'id':'each','type':'core:for-each','config':{'items':[1],'body':'body'}}";
        Folder.Write("graphs/w.graph.json", GraphText(Loop, "", "all=each.results"));
        Folder.Write("graphs/parts/body.graph.json", Body("old"));
        await Start();
        Assert.Equal(["w"], (await Http.Get("/api/workflows"))["workflows"].Texts("id"));

        Folder.Write("graphs/parts/body.graph.json", Body("newer"));
        await Until(() => Http.RunToEnd("w"), run => run["outputs"] == Value("{'all':[{'v':'newer 1'}]}"));
    }

    [Theory]
    [InlineData("core:webhok", "s3cr3t")]
    [InlineData("core:webhook", "s3cr3t-{{ vars.stage }}")]
    [InlineData("core:webhook", "{{ vars.hook ?? \\\"s3cr3t\\\" }}")]
    public async Task A_secret_is_masked_beside_a_template_and_in_a_misspelt_node(string type, string secret)
    {
        await Start();
        string graph = "\uFEFF" + Hook("in", $",'secret':'{secret}'").Replace("core:webhook", type);

        Answer saved = await Http.TrySave("w", graph, status: "draft");

        Assert.DoesNotContain("s3cr3t", saved.Is(Created).Text);
    }

    [Fact]
    public async Task A_deleted_workflows_runs_keep_its_variables_and_a_successor_gets_none()
    {
        string graph = GraphText(
            "{'id':'ask','type':'core:approval'},{'id':'v','type':'core:value','config':{'value':'{{ vars.n ?? 0 }}'}}",
            "ask>v",
            "n=v.value"
        );
        await Start(graph);
        (await Http.Send("PUT", "/api/workflows/w/variables/n", "{'value':7}")).Is(OK);
        string id = await Http.Start("w");
        await Http.Reaches(id, "paused");

        (await Http.Send("DELETE", "/api/workflows/w")).Is(NoContent);
        (await Http.Send("DELETE", "/api/workflows/w")).Is(NotFound);
        (await Http.Post($"/api/runs/{id}/resume", "{'answer':true}")).Is(OK);
        Assert.Equal(Value("{'n':7}"), (await Http.Reaches(id, "completed"))["outputs"]);

        Folder.Write("graphs/w.graph.json", graph);
        await Until(() => Http.Send("GET", "/api/workflows/w"), answer => answer.Status == OK);
        Assert.Null(Service<WorkflowVariables>().Get("w", "n"));

        (await Http.Send("PUT", "/api/workflows/w/variables/n", "{'value':8}")).Is(OK);
        File.Delete(Folder["graphs/w.graph.json"]);
        await Until(() => Http.TrySave("w", graph), answer => answer.Status == Created);
        Assert.Null(Service<WorkflowVariables>().Get("w", "n"));
    }

    [Fact]
    public async Task While_the_graphs_folder_is_missing_its_workflows_stay_and_others_can_be_saved()
    {
        Folder.Write("graphs/file.graph.json", Giving("1"));
        await Start();

        Directory.Delete(Folder["graphs"], recursive: true);
        await Until(() => Log.Any(line => line.Contains("does not exist")));
        await Http.Save("w", Giving("2"));

        Assert.Equal(["file", "w"], (await Http.Get("/api/workflows"))["workflows"].Texts("id"));
    }
}
