namespace NodeSdk.Tests.Running;

public class TemplateTests
{
    private const string Data =
        """{ "items": [{ "name": "a b" }, { "name": "c" }], "n": 19.90, "none": null, "sly": "{{ vars.region }}", "odd key": 1 }""";

    [Theory]
    [InlineData("{{ nodes.source.value.items[1].name }}", "'c'")]
    [InlineData("  {{ inputs.data.n }}\n", "19.90")]
    [InlineData("{{inputs.data.items[0]}}", "{'name':'a b'}")]
    [InlineData("{{ inputs.data.n }} in {{ vars.region }} by {{ trigger.kind }}", "'19.90 in eu by timer'")]
    [InlineData("{{ vars.zone ?? \"north\" }}", "'north'")]
    [InlineData("{{ inputs.data.items[7].name ?? { \"a\": {\"b\": 1}} }}", "{'a':{'b':1}}")]
    [InlineData("{{ inputs.data.none ?? 5 }}", "null")]
    [InlineData("{{ \"{{\" }} x }}", "'{{ x }}'")]
    [InlineData("{{ inputs.data.sly }}", "'{{ vars.region }}'")]
    [InlineData("{{ inputs.data[\"odd key\"] }}", "1")]
    public async Task A_template_gives_its_value(string template, string expected) =>
        AssertOutputs($"{{'v':{expected}}}", await Evaluate(template));

    [Fact]
    public async Task Templates_are_found_within_objects_and_arrays() =>
        AssertOutputs("{'v':{'a':[19.90,'eu!']}}", await Evaluate(Value("{'a':['{{ inputs.data.n }}','{{ vars.region }}!']}")));

    [Fact]
    public async Task A_missing_path_is_an_error_that_names_it()
    {
        NodeError error = (await Evaluate("x{{ nodes.source.value.items[2].name }}")).Error!;
        Assert.Equal((NodeErrorCode.MISSING_CONFIG, "use"), (error.Code, error.NodeId));
        Assert.Contains("nodes.source.value.items[2].name", error.Message);
    }

    [Theory]
    [InlineData("{{ inputs.data", "NODE119")]
    [InlineData("{{ }}", "NODE119")]
    [InlineData("{{ env.HOME }}", "NODE119")]
    [InlineData("{{ vars.a ?? eu }}", "NODE119")]
    [InlineData("{{ nodes.sorce.value }}", "NODE107")]
    [InlineData("{{ nodes.source.valeu }}", "NODE104")]
    [InlineData("{{ inputs.date }}", "NODE104")]
    [InlineData("{{ nodes.use.value }}", "NODE113")]
    public void A_bad_template_is_reported_before_a_run(string template, string code) =>
        Assert.Equal(code, Assert.Single(Graph.Parse(Text(template)).Check(TestNodes.All)).Code);

    [Theory]
    [InlineData("{{ nodes.sign.positive }}", "{}")]
    [InlineData("{{ nodes.sign.positive ?? 0 }}", "{'v':0}")]
    [InlineData("{{ nodes.sign.negative }}", "{'v':-2}")]
    public async Task A_reference_is_an_edge_and_with_a_fallback_only_orders(string template, string expected)
    {
        string text = GraphText(
            $"{{'id':'use','type':'test:sync','config':{{'value':'{template}'}}}},{{'id':'sign','type':'test:sign'}}",
            "inputs.n>sign.value",
            "v=use.value",
            "'n':{}"
        );
        AssertOutputs(expected, await Run(text, "{'n':-2}"));
    }

    [Fact]
    public async Task Values_after_the_start_of_a_uri_are_encoded()
    {
        string text = GraphText(
            "{'id':'link','type':'test:link','config':{'url':'{{ inputs.base }}/{{ inputs.q }}?q={{ inputs.q }}'}}",
            "",
            "url=link.url",
            "'base':{},'q':{}"
        );
        AssertOutputs(
            "{'url':'https://example.test/v1/a%2F..%3Fb%3D%23%20%C3%A4?q=a%2F..%3Fb%3D%23%20%C3%A4'}",
            await Run(text, "{'base':'https://example.test/v1','q':'a/..?b=# ä'}")
        );
    }

    [Fact]
    public void A_literal_parameter_takes_no_template()
    {
        string text = GraphText("{'id':'link','type':'test:link','config':{'title':'{{ vars.q }}'}}");
        Assert.Equal("NODE119", Assert.Single(Diagnose(text)).Code);
    }

    [Fact]
    public async Task A_templates_value_is_checked_like_any_other()
    {
        string text = GraphText(
            "{'id':'sale','type':'shop:discount','config':{'percent':'{{ inputs.n }}'}}",
            "inputs.n>sale.price",
            "",
            "'n':{}"
        );
        RunResult result = await Run(text, "{'n':101}");
        Assert.Equal(["percent:maximum"], Broken(result.Error));
    }

    private static string Text(NodeValue config) =>
        GraphText(
                "{'id':'use','type':'test:sync','config':{'value':CONFIG}},{'id':'source','type':'test:async'}",
                "inputs.data>source.value",
                "v=use.value",
                "'data':{}"
            )
            .Replace("CONFIG", config.ToJsonString());

    private static Task<RunResult> Evaluate(NodeValue config)
    {
        CompiledGraph graph = Compile(Text(config), options: new() { Variables = Value("{'region':'eu'}") });
        NodeValue inputs = NodeValue.CreateObject(("data", NodeValue.Parse(Data)));
        return graph.RunAsync(inputs, new RunOptions { Trigger = Value("{'kind':'timer'}") });
    }
}
