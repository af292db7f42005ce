using System.Text;

namespace NodeSdk.Tests.Properties;

/// <summary>Whatever is done to a graph's text, it gives a result or located diagnostics: no other exception, and no hang.</summary>
[Trait("Speed", "Slow")]
public class MutationTests
{
    private static readonly string[] Pieces =
    [
        "{",
        "}",
        "[",
        "]",
        "\"",
        ",",
        ":",
        ".",
        "{{",
        "}}",
        "??",
        "null",
        "true",
        "-1",
        "0",
        "1e999",
        "99999999999999999999",
        "0.5",
        "\\",
        "\\ud800",
        "\\\"",
        "/*",
        "//",
        "\n",
        "\0",
        "é",
        " ",
        "inputs",
        "nodes",
        "error",
        "\"\"",
        "{}",
        "[]",
        "[0]",
        "[-1]",
        "\"a\"",
        "\"core:for-each\"",
        "\"body\"",
        "\"type\"",
        "\"pattern\":\"(\"",
    ];

    private static readonly NodeValue Replacements = Value(
        "[null,true,-1,0,0.5,1e999,3000000000,'','a','a.sum','inputs','{{ nodes.a }}',[],[[]],{},{'a':null},{'$ref':'#'}]"
    );

    private static readonly string SeedGraph = GraphText(
        "{'id':'a','type':'test:add','version':1,'label':'A','position':{'x':1,'y':2},'timeoutMs':50,"
            + "'retry':{'maxAttempts':2,'delayMs':0,'backoff':'fixed'},'config':{'b':'{{ vars.b ?? 2 }}'}},"
            + "{'id':'s','type':'core:switch','join':'any',"
            + "'config':{'cases':['1','x'],'data':{'k':['{{ nodes.a.sum }} of {{ inputs.o.list[0] }}']}}},"
            + "{'id':'e','type':'core:expression','config':{'expression':'Max(n, 2) * 3 > 1 ? 1 : 0'}},"
            + "{'id':'p','type':'core:extract','config':{'data':{'a':[1]},'path':'$.a[?@ > 0]'}},"
            + "{'id':'v','type':'core:validate','config':{'value':1,'schema':{'type':'object','properties':{'a':{'$ref':'#'}}}}},"
            + "{'id':'loop','type':'core:for-each','config':{'items':[1,2],'body':"
            + GraphText("{'id':'v','type':'core:value'}", "inputs.item>v.value", "v=v.value")
            + "}}",
        "inputs.n>a.a a.sum>s.value a.error>loop a.sum>e.n",
        "x=s.default r=loop.results",
        "'n':{'type':'integer','default':1,'minimum':0},'o':{'properties':{'list':{'items':{'pattern':'^a+$'}}},'default':{'list':['a']}}"
    );

    [Fact]
    public Task Bytes_of_a_graph() => AssertSurvives(20_000, random => Mutate(SeedGraph, random));

    [Fact]
    public Task Values_of_a_graph() => AssertSurvives(10_000, random => Replace(NodeValue.Parse(SeedGraph), random).ToJsonString());

    [Fact]
    public Task Templates()
    {
        const string Template = """x{{ nodes.a.value[0] }} {{ vars["k"].z ?? {"a": ["}}"]} }}{{ "{{" }}""";
        string graph = GraphText(
            "{'id':'a','type':'core:value','config':{'value':[1]}},{'id':'b','type':'core:value','config':{'value':TEXT}}",
            outputs: "v=b.value"
        );
        return AssertSurvives(10_000, random =>
        {
            NodeValue mutated = Mutate(Template, random);
            return graph.Replace("TEXT", mutated.ToJsonString());
        });
    }

    private static string Mutate(string text, Random random)
    {
        var changed = new StringBuilder(text);
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(changed.Length);
            changed.Remove(at, Math.Min(random.Next(5), changed.Length - at));
            if (random.Next(3) != 0)
            {
                changed.Insert(at, Pieces[random.Next(Pieces.Length)]);
            }
        }

        return changed.ToString();
    }

    /// <summary>Replaces one value somewhere within, so that the text is still JSON.</summary>
    private static NodeValue Replace(NodeValue value, Random random)
    {
        int count = value.Kind switch
        {
            NodeValueKind.Array => value.GetArray().Length,
            NodeValueKind.Object => value.GetMembers().Count(),
            _ => 0,
        };
        int chosen = random.Next(count);
        if (count == 0 || random.Next(12) == 0)
        {
            return Replacements[random.Next(Replacements.GetArray().Length)];
        }

        if (value.Kind == NodeValueKind.Array)
        {
            NodeValue[] items = [.. value.GetArray()];
            items[chosen] = Replace(items[chosen], random);
            return NodeValue.CreateArray(items);
        }

        (string Name, NodeValue Value)[] members = [.. value.GetMembers().Select(member => (member.Key, member.Value))];
        members[chosen].Value = Replace(members[chosen].Value, random);
        return NodeValue.CreateObject(members);
    }

    private static Task AssertSurvives(int count, Func<Random, string> makeGraph) =>
        Task.Run(() => TryGraphs(count, makeGraph)).WaitAsync(TimeSpan.FromMinutes(10));

    private static async Task TryGraphs(int count, Func<Random, string> makeGraph)
    {
        int ran = 0;
        for (int seed = 0; seed < count; seed++)
        {
            string text = makeGraph(new Random(seed));
            try
            {
                RunResult result = await Graph.Parse(text).Compile(TestNodes.All).RunAsync();
                Assert.True(result.Error?.Code != NodeErrorCode.INTERNAL_ERROR, result.ToString());
                ran++;
            }
            catch (GraphException e)
            {
                bool isLocated = e.Diagnostics.Count > 0 && e.Diagnostics.All(problem => problem.Line > 0 && problem.Column > 0);
                Assert.True(isLocated, $"Seed {seed}: {e.Message}");
            }
            catch (Exception e)
            {
                Assert.Fail($"Seed {seed}: {e}\n{text}");
            }
        }

        // Some graphs must run and some must be refused, or the mutations would test only one side.
        Assert.InRange(ran, count / 100, count - (count / 100));
    }
}
