using Microsoft.Extensions.Logging;
using NodeSdk.Testing;

namespace NodeSdk.Tests.Standard;

public class DataNodeTests
{
    private const string Sales = "[{'shop':'b','sum':0.1},{'shop':'a','sum':0.2},{'shop':'b','sum':10},{'shop':'a','sum':null}]";

    private readonly NodeTester _tester = new(TestNodes.All);

    [Theory]
    [InlineData("if", "'condition':false,'value':1", "'false':1")]
    [InlineData("compare", "'left':5,'right':5.0", "'result':true,'true':5")]
    [InlineData("compare", "'left':'5','right':5", "'result':false,'false':'5'")]
    [InlineData("compare", "'left':9007199254740993,'operator':'greater','right':9007199254740992", "'result':true")]
    [InlineData("compare", "'left':'a','operator':'lessOrEqual','right':'b'", "'result':true")]
    [InlineData("compare", "'left':[1,{'a':2}],'operator':'contains','right':{'a':2}", "'result':true")]
    [InlineData("compare", "'left':'A-17','operator':'matches','right':'^A-[0-9]+$'", "'result':true")]
    [InlineData("compare", "'left':{},'operator':'empty'", "'result':true")]
    [InlineData("compare", "'left':0,'operator':'empty'", "'result':false")]
    [InlineData("merge", "'a':1,'b':[2]", "'value':[1,[2]]")]
    [InlineData("merge", "'mode':'combine','a':{'x':1,'y':1},'b':{'y':2}", "'value':{'x':1,'y':2}")]
    [InlineData("value", "'value':{'a':null}", "'value':{'a':null}")]
    [InlineData("expression", "'expression':'Round(price * (1 + [tax.rate]), 2)','price':19.99,'tax':{'rate':0.255}", "'value':25.09")]
    [InlineData("expression", "'expression':'0.1 + 0.2 = 0.3 and 7 / 2 = 3.5'", "'value':true")]
    [InlineData("expression", "'expression':'a + b','a':'1','b':'2'", "'value':'12'")]
    [InlineData("extract", "'data':" + Sales + ",'path':'$[?@.sum > 0.1].shop','all':true", "'value':['a','b'],'success':true")]
    [InlineData("extract", "'data':{'n':9007199254740993},'path':'$.n'", "'value':9007199254740993")]
    [InlineData("extract", "'data':{},'path':'$.n'", "'value':null,'success':false")]
    [InlineData("filter", "'items':" + Sales + ",'field':'sum','operator':'greater','value':1", "'items':[{'shop':'b','sum':10}]")]
    [InlineData("sort", "'items':[10,9,null,1.5],'descending':true", "'items':[10,9,1.5,null]")]
    [InlineData(
        "aggregate",
        "'items':" + Sales + ",'operation':'sum','field':'sum','groupBy':'shop'",
        "'value':10.3,'groups':[{'key':'b','count':2,'value':10.1},{'key':'a','count':2,'value':0.2}]"
    )]
    [InlineData("aggregate", "'items':[],'operation':'average'", "'value':null")]
    [InlineData("validate", "'value':{'a':{'a':{}}},'schema':{'type':'object','properties':{'a':{'$ref':'#'}}}", "'valid':{'a':{'a':{}}}")]
    [InlineData("state-get", "'key':'k','default':3", "'value':3,'found':false")]
    [InlineData("parse-json", "'text':'\\ufeff[1.50, /* c */ 2,]'", "'value':[1.50,2]")]
    [InlineData("parse-csv", "'text':'a, b\\n\\u0022 1 \\u0022, 2 '", "'rows':[{'a':' 1 ','b':'2'}]")]
    [InlineData("write-json", "'value':[1.50,null]", "'text':'[1.50,null]'")]
    [InlineData("text", "'text':'a😀bc','operation':'slice','start':1,'length':2", "'text':'😀b','length':2")]
    [InlineData("text", "'text':'a-1 b-2','operation':'replacePattern','search':'(.)-(.)','replacement':'$2$1'", "'text':'1a 2b'")]
    [InlineData("text", "'text':'i','operation':'upper'", "'text':'I'")]
    [InlineData("split", "'text':'a\\r\\n\\r\\n b'", "'items':['a','b']")]
    [InlineData("join", "'items':['a',1]", "'text':'a, 1'")]
    [InlineData(
        "template",
        "'template':'<b>{who.name}</b> {n}','escape':'html','who':{'name':'<i>{n}'},'n':1",
        "'text':'<b>&lt;i&gt;{n}</b> 1'"
    )]
    [InlineData("date", "'value':'2026-03-28 12:00','timeZone':'Europe/Helsinki','days':1", "'value':'2026-03-29T12:00:00+03:00'")]
    [InlineData("date", "'value':'2026-03-28 12:00','timeZone':'Europe/Helsinki','hours':24", "'text':'2026-03-29 13:00'")]
    [InlineData(
        "date",
        "'value':'2026-03-01T23:30:00Z','timeZone':'Asia/Tokyo','startOf':'week'",
        "'date':'2026-03-02','dayOfWeek':'monday'"
    )]
    [InlineData("date", "", "'value':'2000-01-01T00:00:00+00:00'")]
    [InlineData("date-difference", "'from':'2026-03-29','to':'2026-03-30','timeZone':'Europe/Helsinki'", "'seconds':82800,'days':1")]
    [InlineData(
        "select-html",
        "'html':'<ul><li>a &amp;\\n b<li><a href=/x>c</a>','selector':'li'",
        "'values':['a & b','c'],'first':'a & b'"
    )]
    [InlineData("select-html", "'html':'<a>b</a><a href=/x>c</a>','selector':'a','attribute':'href'", "'values':['/x']")]
    public async Task A_node_gives_its_outputs(string type, string parameters, string expected)
    {
        TestRun run = await Run(type, parameters);
        Assert.All(Value($"{{{expected}}}").GetMembers(), output => run.AssertOutput(output.Key, output.Value));
    }

    [Theory]
    [InlineData("fail", "'message':'No stock.','code':'SOLD_OUT'", "SOLD_OUT", "No stock.")]
    [InlineData("compare", "'left':'5','operator':'less','right':6", "VALIDATION_ERROR", "'less' does not apply")]
    [InlineData("merge", "'mode':'combine','a':[],'b':{}", "VALIDATION_ERROR", "all be arrays")]
    [InlineData("expression", "'expression':'1 / n','n':0", "VALIDATION_ERROR", "zero")]
    [InlineData("extract", "'data':[1e999],'path':'$[?@ > 0]'", "VALIDATION_ERROR", "range of a decimal")]
    [InlineData("validate", "'value':1e999,'schema':{'minimum':0}", "VALIDATION_ERROR", "range of a decimal")]
    [InlineData("sort", "'items':" + Sales + ",'field':'total'", "VALIDATION_ERROR", "The first has shop, sum")]
    [InlineData("filter", "'items':" + Sales + ",'field':'Shop','value':'a'", "VALIDATION_ERROR", "The first has shop, sum")]
    [InlineData("aggregate", "'items':[1,'2'],'operation':'sum'", "VALIDATION_ERROR", "Item 1")]
    [InlineData("aggregate", "'items':[7e28,7e28],'operation':'sum'", "VALIDATION_ERROR", "range of a decimal")]
    [InlineData("parse-json", "'text':'[1,\\n2 3]'", "VALIDATION_ERROR", "ine 2")]
    [InlineData("date", "'value':'31/01/2026'", "VALIDATION_ERROR", "ISO 8601")]
    public async Task Bad_data_is_an_error_that_names_the_cause(string type, string parameters, string code, string message) =>
        (await Run(type, parameters)).AssertError(code, message);

    [Theory]
    [InlineData("expression", "'expression':'a + b','a':1", "'b'")]
    [InlineData("expression", "'expression':'Launch(1)'", "no function 'Launch'")]
    [InlineData("extract", "'data':1,'path':'$.['", "not a JSONPath")]
    [InlineData("compare", "'left':'','operator':'matches','right':'('", "(")]
    [InlineData("validate", "'value':1,'schema':{'$ref':'#/nowhere'}", "schema cannot be used")]
    [InlineData("validate", "'value':1,'schema':{'$ref':'#'}", "circle")]
    [InlineData(
        "validate",
        "'value':1,'schema':{'items':{'$ref':'#/$defs/a'},"
            + "'$defs':{'a':{'anyOf':[{'$ref':'#b'}]},'b':{'$anchor':'b','not':{'$ref':'#/$defs/a'}}}}",
        "circle"
    )]
    [InlineData("validate", "'value':1,'schema':{'$id':'https://example.test/a','if':{'$ref':'a'}}", "circle")]
    [InlineData("template", "'template':'{name}'", "{name}")]
    [InlineData("date", "'timeZone':'Mars/Olympus'", "no time zone")]
    [InlineData("select-html", "'html':'','selector':'a['", "not a CSS selector")]
    [InlineData("prompt", "'message':'?','schema':{'oneOf':[]}", "oneOf")]
    public void Bad_config_is_reported_before_a_run(string type, string config, string message) =>
        Assert.Contains(message, Assert.Single(Diagnose(GraphText($"{{'id':'n','type':'core:{type}','config':{{{config}}}}}"))).Message);

    [Fact]
    public async Task A_wired_path_that_is_invalid_is_an_error()
    {
        string text = GraphText("{'id':'n','type':'core:extract','config':{'data':1,'default':2}}", "inputs.path>n.path", "", "'path':{}");
        RunResult result = await TestGraphs.Run(text, "{'path':'a b'}");
        Assert.Equal(NodeErrorCode.INVALID_CONFIG, result.Error!.Code);
    }

    [Fact]
    public async Task An_invalid_value_lists_its_problems()
    {
        TestRun run = await Run("validate", "'value':{'a':[1,'x']},'schema':{'properties':{'a':{'items':{'type':'integer'}}}}");
        NodeValue problem = Assert.Single(run.AssertBranch("invalid").Result.Outputs.GetArray("invalid"));
        Assert.Equal(("/a/1", "type"), (problem["path"].GetString(), problem["keyword"].GetString()));
    }

    [Fact]
    public async Task A_log_passes_its_value_on()
    {
        TestRun run = await Run("log", "'value':[1],'label':'Seen','level':'warning'");
        run.AssertLogged("Seen: [1]", LogLevel.Warning).AssertOutputs("""{ "value": [1] }""");
    }

    [Fact]
    public async Task A_delay_waits_on_the_applications_clock()
    {
        DateTimeOffset start = _tester.Time.GetUtcNow();
        (await Run("delay", "'milliseconds':3600000,'value':1")).AssertOutput("value", 1);
        Assert.Equal(TimeSpan.FromHours(1), _tester.Time.GetUtcNow() - start);
    }

    [Fact]
    public async Task An_approval_asks_until_it_gets_a_yes_or_a_no()
    {
        TestRun asked = await _tester.ResumeAsync(await Run("approval", "'value':7"), "maybe");
        TestRun answered = await _tester.ResumeAsync(asked, Value("{'approved':false,'comment':'Too dear.'}"));
        answered.AssertOutputs("""{ "rejected": 7, "comment": "Too dear." }""");
    }

    [Fact]
    public async Task A_note_never_runs()
    {
        Graph graph = Graph.Parse(GraphText("{'id':'n','type':'core:note','config':{'text':'Hello'}}"));
        TestRun run = await _tester.RunAsync(graph, "{}");
        run.AssertCompleted();
        Assert.DoesNotContain(run.Events, e => e.Name == EventNames.NodeStarted);
    }

    private Task<TestRun> Run(string type, string parameters) => _tester.RunAsync($"core:{type}", $"{{{parameters}}}".Replace('\'', '"'));
}
